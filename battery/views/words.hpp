#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "engines/domain.hpp"

namespace rngaudit::battery {

// What an offset is to the user: "a value", "a value less 1", "a value times 2^53".
std::string offset_text(const engines::Domain& domain);

// "2^32", "1000000".
std::string modulus_text(Uint128 modulus);

// How a domain's values become words in which every bit is fair and independent. Narrow values are
// joined, the first as the lowest digit. Where the result has no power of two for a range, its low
// bits are kept, and the few results that would bias them are dropped.
struct WordLayout {
  explicit WordLayout(const engines::Domain& domain);

  bool keeps_values() const { return values_per_word == 1 && accepted == 0; }
  bool skips_values() const { return accepted != 0; }

  // Replaces `words`. The first is made of `begun`, which must be less than a word, and the first
  // values. Those that do not fill a last word are left over.
  void to_words(std::span<const std::uint64_t> values, std::vector<std::uint64_t>& words,
                std::span<const std::uint64_t> begun = {}) const;

  // For the end of a finding: what "word" means, or "" when the words are the values.
  std::string explanation() const;

  int bits = 0;  // From 17 to 64.
  int values_per_word = 1;
  std::uint64_t radix = 0;
  std::uint64_t accepted = 0;  // Results from here up are dropped; 0 when none is.
  engines::Domain source;
};

}  // namespace rngaudit::battery
