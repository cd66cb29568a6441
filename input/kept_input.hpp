#pragma once

#include <memory>
#include <string>

#include "engines/bytes/byte_reader.hpp"

namespace rngaudit::input {

// The bytes of an input, for a second reading: all of a file, or a copy of a pipe's first 4 MiB.
class KeptInput {
 public:
  // `reader` must be at its start. It is replaced by one that makes the copy as it is read.
  explicit KeptInput(engines::ByteReader& reader);

  bool is_whole() const;

  // Where the copy ends before the input did, reading throws GeneratorError.
  engines::ByteReader reopen() const;

  struct Copy {
    std::string bytes;
    bool is_whole = false;
  };

 private:
  std::string name_;
  std::unique_ptr<engines::ByteStream> file_;
  std::shared_ptr<Copy> copy_;
};

}  // namespace rngaudit::input
