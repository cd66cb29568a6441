#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "battery/stats/cell_fit.hpp"
#include "battery/stats/statistic.hpp"
#include "battery/views/words.hpp"
#include "engines/domain.hpp"

// The pieces from which checks build their statistics and findings. One that returns a Text knows
// what of it may be shown; a plain string is hidden with the values.
namespace rngaudit::battery {

// "needs at least 100 values, and had 5".
Text needs(std::uint64_t wanted, std::uint64_t had, const char* unit = "values");

// The same of words, told in values. `had` is left out by a check that does not count every word.
Text needs_words(const WordLayout& layout, double wanted, std::optional<std::uint64_t> had = {});

Text join_text(std::span<const Text> parts, const char* separator);

// "50.049%": `rate`, with as many digits as it takes to tell it from `ideal`.
std::string percent_beside(double rate, double ideal);

// The same, disclosed.
Text percent_text(double rate, double ideal);

// The same beside 50%, of a bit of the values or a parity of some. To which side that leans is a
// bit of the value that comes too often, so hidden it reads "49.951% or 50.049%".
Text leaning_text(double rate);

// For a bound that is printed, and must stay true. Requires number > 0.
double round_up_to_two_digits(double number);

// "1,204 times, where 1,024 were expected".
Text times_against(double observed, double expected);

// An offset as the user wrote it: with the range's low end added, or as a real.
std::string value_text(const engines::Domain& domain, std::uint64_t offset);

// The same, but a word in hexadecimal, as error codes are written. Hidden, it is "one value".
Text code_text(const engines::Domain& domain, std::uint64_t offset);

// A bound on the bits of the offsets, which are not those of the values unless the range starts at
// 0. The judge says so in its text.
RuledOut on_bits_of_offsets(const engines::Domain& domain, RuledOut bound);

// For a finding that only the low `bits` bits are ever set: ": if each word holds 31 bits, try
// ...".
Text narrower_word_hint(int bits);

// The values in cells first..last - 1 of 2^bits: "6", "16..31", or as fractions "[0.25, 0.5)".
std::string cells_text(const engines::Domain& domain, int bits, std::uint64_t first,
                       std::uint64_t last);

// A statistic from a fit of `subject`, such as "pairs of values". `worst_cell` names fit.worst.
// If that name is hidden with the values, so is the plot, whose peak is the same cell.
Statistic fit_statistic(std::string name, const CellFit& fit, const Text& subject,
                        const Text& worst_cell);

// The one of some counts of `trials` fair coins that is furthest from half.
struct WorstCoin {
  std::size_t index = 0;
  double z = 0;
  double rate = 0;
  double log_p = 0;  // Two-sided, and not yet corrected for the number of counts.
};
WorstCoin worst_coin(std::span<const std::uint64_t> counts, std::uint64_t trials);

}  // namespace rngaudit::battery
