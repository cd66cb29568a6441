#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "engines/places/input_place.hpp"
#include "engines/source.hpp"

namespace rngaudit::engines {

// Bytes, read once from their start: a file, a pipe, or a decoding of other bytes.
class ByteStream {
 public:
  virtual ~ByteStream() = default;

  // Writes some bytes to the start of `bytes`, which must not be empty, and returns how many: 0 at
  // the end, or nothing when `cancelled` became true first. Throws Error.
  virtual std::optional<std::size_t> read(std::span<char> bytes, const Cancelled& cancelled) = 0;

  // The whole length, when it is known in advance.
  virtual std::optional<std::uint64_t> size() const { return {}; }

  // A second stream of the same bytes, from `offset` on. Null unless they are stored in a file.
  virtual std::unique_ptr<ByteStream> reopen_at(std::uint64_t /*offset*/) const { return nullptr; }

  // Where its bytes from `first` to `last`, which it must have written, came from.
  virtual InputPlace trace(std::uint64_t first, std::uint64_t last) const {
    return {.first = first, .last = last};
  }
};

}  // namespace rngaudit::engines
