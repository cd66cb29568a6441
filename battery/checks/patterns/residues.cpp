#include <fmt/format.h>

#include "battery/checks/bit_field.hpp"
#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/stats/histogram.hpp"
#include "battery/tally/poolable.hpp"
#include "support/error.hpp"

namespace rngaudit::battery {
namespace {

// Pearson's statistic for equally likely cells.
double pearson_sum(std::span<const std::uint64_t> counts, std::uint64_t total) {
  const double expected = static_cast<double>(total) / static_cast<double>(counts.size());
  double sum = 0;
  for (const std::uint64_t count : counts) {
    sum += (static_cast<double>(count) - expected) * (static_cast<double>(count) - expected);
  }
  return sum / expected;
}

class Residues : public PoolableCheckOf<Residues> {
 public:
  Residues(const engines::Domain& domain, const Parameters& parameters)
      : field_(domain, parameters), most_(UINT64_MAX >> (64 - field_.width)) {
    if (field_.width < 2)
      throw Error("one bit has only two remainders. Give 2 or more field_bits.");
    windows_.resize(kPatterns);
    most_ -= (most_ % 3 + 1) % 3;
  }

  void consume(const Block& block) override {
    const BitField field = field_;
    const std::uint64_t most = most_;
    digits_.resize(block.words().size());
    std::size_t count = 0;
    for (const std::uint64_t word : block.words()) {
      digits_[count] = static_cast<std::uint16_t>(field.of(word) % 3);
      count += field.of(word) <= most ? 1 : 0;
    }
    if (count < kLength) return;
    // Windows of 3, then of 9 digits, in passes that compilers vectorise.
    const std::size_t windows = count - kLength + 1;
    std::uint16_t* const d = digits_.data();
    for (std::size_t at = 0; at + 2 < count; ++at)
      d[at] = static_cast<std::uint16_t>(9 * d[at] + 3 * d[at + 1] + d[at + 2]);
    for (std::size_t at = 0; at < windows; ++at)
      d[at] = static_cast<std::uint16_t>(729 * d[at] + 27 * d[at + 3] + d[at + 6]);
    std::uint32_t* const cells = windows_.open(windows);
    for (std::size_t at = 0; at < windows; ++at) ++cells[d[at]];
  }

  auto fields() { return std::tie(windows_); }

  std::vector<Statistic> evaluate() override {
    return {patterns("short", 5), patterns("long", kLength)};
  }

 private:
  static constexpr std::size_t kLength = 9;
  static constexpr std::size_t kPatterns = 19683;  // 3^kLength

  Statistic patterns(const std::string& name, std::size_t most_length) {
    const std::uint64_t windows = total_of(windows_.counts());
    std::size_t length = 4, cells = 81;
    if (windows < 64 * cells)
      return Statistic::skipped(
          name, needs_words(field_.layout, static_cast<double>(64 * cells + kLength)));
    for (; length < most_length && 64 * 3 * cells <= windows; ++length) cells *= 3;
    const std::vector<std::uint64_t> counts = coarsen(windows_.counts(), cells);
    const double value =
        pearson_sum(counts, windows) - pearson_sum(coarsen(counts, cells / 3), windows);
    const auto size = static_cast<double>(cells);
    return {.name = name,
            .value = disclosed(value),
            .tails = overlap_tails(size * 2 / 3, value, static_cast<double>(windows) / size),
            .finding = say("modulo 3, runs of {} of {} do not form every pattern at random{}",
                           disclosed(length), field_.text(),
                           field_.layout.keeps_values()
                               ? ""
                               : say(": a run is {} values",
                                     field_.layout.values_text(static_cast<double>(length))))};
  }

  BitField field_;
  std::uint64_t most_;  // Larger fields are passed over, so that the residues are equally likely.
  Histogram windows_;   // By their nine remainders, as the digits of a number.
  std::vector<std::uint16_t> digits_;
};

}  // namespace

CheckType residues_check() {
  return {
      .name = "residues",
      .summary = "Do the remainders of successive words, divided by 3, form every pattern?",
      .definition =
          "Additions and rotations all but preserve remainders modulo 3. `short` and `long` are "
          "Good's chi-square for overlapping runs of up to 5 and 9 remainders.",
      .accuracy = "The remainders are exactly uniform. Both statistics have the overlap tails.",
      .concerns = "Anyone who takes small ranges from these values by a remainder.",
      .references = "Kelsey, Schneier and Wagner, Mod n cryptanalysis, 1999.",
      .parameters = BitField::with_parameters({}),
      .make = make_check<Residues>};
}

}  // namespace rngaudit::battery
