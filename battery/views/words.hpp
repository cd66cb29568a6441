#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "engines/domain.hpp"
#include "support/text.hpp"

namespace rngaudit::battery {

// `shown`, which spells `number`, an end or the size of the range. An inferred range ends at values
// of the source, so where those are hidden `general` stands for all but a round number.
Text range_text(Int128 number, std::string shown, const char* general);

// What an offset is to the user: "a value", "a value less 1", "a value times 2^53".
Text offset_text(const engines::Domain& domain);

// After "bit 3": " of the value less 1", or "" if the range starts at 0.
Text of_offset_text(const engines::Domain& domain);

// "2^32", "1000000".
Text modulus_text(Uint128 modulus);

// How a domain's values become words in which every bit is fair and independent. Narrow values are
// joined, the first as the lowest digit. Where the result has no power of two for a range, its low
// bits are kept, and the few results that would bias them are dropped.
struct WordLayout {
  explicit WordLayout(const engines::Domain& domain);

  // For those who read the values, or their bytes, in pieces of `bits` bits. Only for its texts.
  static WordLayout of_pieces(const engines::Domain& domain, int bits);

  bool keeps_values() const { return values_per_word == 1 && accepted == 0; }
  bool skips_values() const { return accepted != 0; }
  // True if a word is several values side by side, so that each of its bits is one of theirs.
  bool joins_bits() const { return values_per_word > 1 && accepted == 0; }

  // Replaces `words`. The first is made of `begun`, which must be less than a word, and the first
  // values. Those that do not fill a last word are left over. `starts`, if given, gets the place in
  // `values` of each word's first value; it requires that nothing is begun.
  void to_words(std::span<const std::uint64_t> values, std::vector<std::uint64_t>& words,
                std::span<const std::uint64_t> begun = {},
                std::vector<std::uint32_t>* starts = nullptr) const;

  // A user knows nothing of words, so findings give every distance in values. Where words are
  // dropped, a distance is the mean one, and these texts say "about".
  double values_in(double words) const;
  Text values_text(double words) const;  // "1,780", "about 25,012".
  // The place that is `words` from place n, and then `more_values` on: "n", "n+20", "n-about 29".
  Text index_text(std::int64_t words, int more_values = 0) const;
  // The word there: "x[n+20]". The finding ends with `explanation_of_x`.
  Text word_text(std::int64_t words) const;
  // One of its bits, as that of a value if it is one: "bit 2 of x[n+23]". The finding ends with
  // `explanation_of_bits`.
  Text bit_text(int bit, std::int64_t words) const;
  // One bit of all the words: "bit 17", or "bit 2 of every 10th value".
  Text lane_text(int bit) const;
  Text every_word_text() const;  // " of every 10th value", or "".

  // For the end of a finding. Each is "" when the words are the values.
  Text explanation() const;  // What "word" means.
  Text explanation_of_x() const;
  Text explanation_of_bits() const;
  Text explanation_of_lanes() const;

  int bits = 0;  // From 17 to 64.
  int values_per_word = 1;
  std::uint64_t radix = 0;
  std::uint64_t accepted = 0;  // Results from here up are dropped; 0 when none is.
  engines::Domain source;

 private:
  Text definition() const;
};

}  // namespace rngaudit::battery
