#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <string>

#include "engines/numbers/number.hpp"
#include "engines/places/input_place.hpp"
#include "engines/source.hpp"
#include "support/error.hpp"

namespace rngaudit::engines {

// The numbers of a text or of a binary array, whatever their range or distribution.
class NumberReader {
 public:
  virtual ~NumberReader() = default;

  // As Source::fill.
  virtual std::size_t read(std::span<Number> numbers, const Cancelled& cancelled) = 0;

  // For an Error about the number at `place`.
  virtual FaultPlace locate(std::uint64_t place) const = 0;

  // Takes the places of some of its numbers as if they were lines, and gives what they are.
  virtual InputPlace trace(const InputPlace& places) const { return places; }

  // How many numbers the input's header promises, if it has one. The input may end before that.
  virtual std::optional<std::uint64_t> stated_count() const { return {}; }
};

// The length of an input that has ended after `count` numbers, with those that it owes.
inline std::uint64_t due_length(const NumberReader& reader, std::uint64_t count) {
  return std::max(count, reader.stated_count().value_or(0));
}

struct OpenedNumbers {
  std::unique_ptr<NumberReader> reader;
  SourceInfo info;  // Its domain is not set.
};

}  // namespace rngaudit::engines
