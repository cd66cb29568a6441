#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engines/numbers/real_grid.hpp"
#include "engines/places/traceable.hpp"
#include "engines/source.hpp"
#include "support/text.hpp"

namespace rngaudit::input {

// The integers least, least + step, ..., which are tested as 0, 1, ... max.
struct IntegerSteps {
  Int128 least = 0;
  std::uint64_t step = 1;
  std::uint64_t max = 1;
};

// What is settled about an input's values, beyond its format and its domain.
struct Reading {
  std::optional<int> word_bytes;  // 1, 2, 4 or 8.
  std::optional<bool> big_endian;
  std::optional<engines::RealGrid> grid;
  std::optional<IntegerSteps> steps;
  std::optional<engines::Domain>
      seen_range;  // It takes the place of the range that the start shows.
};

// An ordinary way to read an input, other than the one that was guessed.
struct OtherReading {
  Text description;  // "single bits".

  // The flags that declare it, on top of the user's.
  std::optional<std::string> format;
  std::optional<int> bits;
  std::optional<std::string> range;
  std::optional<std::string> step;
  bool range_is_inferred = false;  // Later values may lie just outside it.

  Text flags_of_guess;  // "--bits 32"; may be empty.

  // True if only a flaw that no inferred reading can show would look the same. Then this reading
  // can take the place of the guess; otherwise the user must choose.
  bool may_replace_guess = false;

  // For a reading that differs only in the ends of the range: the log of a bound on how much
  // likelier it makes the values that were read.
  std::optional<double> log_odds;

  Text flags() const;  // A range or a step is taken from the values, and hidden with them.
};

// A source that decodes bytes, and can say how, so that other bytes can be decoded alike.
class InputSource : public engines::Source, public engines::Traceable {
 public:
  virtual Reading reading() const = 0;

  // Those that the values so far suggest, the likeliest first. None overrides a declared flag.
  virtual std::vector<OtherReading> other_readings() const = 0;
};

// A Source whose input can be opened again: all of a file, and the start of a pipe.
class Rereadable {
 public:
  virtual ~Rereadable() = default;

  virtual std::vector<OtherReading> other_readings() const = 0;  // As in InputSource.
  virtual bool is_kept_whole() const = 0;

  // From the start; as it was read before, if `other` is null. Where the kept part ends before the
  // input did, it breaks down as a generator would. Throws Error.
  virtual std::unique_ptr<InputSource> reread(const OtherReading* other,
                                              const engines::Cancelled& cancelled) const = 0;
};

// "--bits 12" or "--range 1..6", as an OtherReading has them.
OtherReading reading_as(const engines::Domain& domain);

}  // namespace rngaudit::input
