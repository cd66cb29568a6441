#pragma once

#include <memory>
#include <span>
#include <string>

#include "engines/numbers/number.hpp"
#include "engines/source.hpp"

namespace rngaudit::engines {

// The numbers of a text or of a binary array, whatever their range or distribution.
class NumberReader {
 public:
  virtual ~NumberReader() = default;

  // As Source::fill.
  virtual std::size_t read(std::span<Number> numbers, const Cancelled& cancelled) = 0;

  // How a message about the number at `place` starts: "'dice.txt', line 12".
  virtual std::string locate(std::uint64_t place) const = 0;
};

struct OpenedNumbers {
  std::unique_ptr<NumberReader> reader;
  SourceInfo info;  // Its domain is not set.
};

}  // namespace rngaudit::engines
