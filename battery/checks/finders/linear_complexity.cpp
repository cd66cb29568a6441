#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "battery/check.hpp"
#include "battery/checks/finders/prefix.hpp"
#include "battery/checks/finders/search_delay.hpp"
#include "battery/checks/finders/severity.hpp"
#include "battery/checks/findings.hpp"
#include "battery/kernels/gf2.hpp"
#include "battery/stats/distributions.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

// ln P(L <= degree) for `length` fair bits, by Rueppel's count of the sequences of each complexity.
double log_complexity_at_most(std::uint64_t degree, std::uint64_t length) {
  const double excess = 2 * static_cast<double>(degree) - static_cast<double>(length);
  if (excess > 0)
    return std::log1p(-(std::exp2(-excess) - std::exp2(-static_cast<double>(length))) / 3);
  return (excess + 1) * std::numbers::ln2 +
         std::log((1 + std::exp2(-2 * static_cast<double>(degree) - 1)) / 3);
}

class LinearComplexity : public Check {
 public:
  LinearComplexity(const engines::Domain& domain, const Parameters& parameters)
      : layout_(domain), words_(parameters.integer("length")), delay_(parameters) {}

  bool wants(const Block&) const override { return !words_.is_full(); }
  void consume(const Block& block) override { words_.add(block.words()); }
  void end_of_stream() override { delay_.end(); }
  bool finished() const override { return length_ == words_.wanted() / 64 * 64; }

  std::vector<Statistic> evaluate() override {
    delay_.pass_checkpoint();
    if (words_.size() < 64)
      return {Statistic::skipped("", needs_words(layout_, 64, words_.size()))};
    if (!delay_.is_due()) return {Statistic::skipped("", SearchDelay::kReason)};
    // The cost grows as the square of the length, so short recurrences are looked for first.
    const std::size_t most = delay_.is_due(2) ? words_.wanted() : delay_.is_due(1) ? 16384 : 4096;
    const std::size_t length = std::min(words_.size(), most) / 64 * 64;
    if (length > length_) measure(length);
    return {statistic()};
  }

  // Words that join narrow values take every kth term of a bit's sequence, which raises no degree.
  // Words that leave values out keep no recurrence.
  std::vector<RuledOut> rules_out(double log_level) const override {
    if (layout_.skips_values()) return {};
    std::uint64_t degree = length_ / 2;
    while (degree > 0 &&
           log_worst_of(layout_.bits, log_complexity_at_most(degree, length_)) >= log_level) {
      --degree;
    }
    if (degree == 0) return {};
    const auto up_to = [&](std::uint64_t most) {
      return on_bits_of_offsets(
          layout_.source,
          {.kind = "lfsr",
           .bound = static_cast<double>(most),
           .text = fmt::format("a bit that follows an LFSR of degree up to {}", format_count(most)),
           .severity = severity_of_linear_span(most)});
    };
    return {up_to(degree), up_to(std::min<std::uint64_t>(degree, kMajorLinearBits))};
  }

 private:
  void measure(std::size_t length) {
    length_ = length;
    degrees_.resize(layout_.bits);
    workers().for_each_index(degrees_.size(), [&](std::size_t bit) {
      std::vector<std::uint64_t> sequence;
      pack_field(words_.all().first(length), static_cast<int>(bit), 1, sequence);
      degrees_[bit] = linear_complexity(sequence, length, [&] { workers().abandon_if_overdue(); });
    });
  }

  // Of a value, where a word is several side by side.
  int linear_bits() const {
    const int width = layout_.joins_bits() ? layout_.source.bits() : layout_.bits;
    std::uint64_t linear = 0;
    for (int bit = 0; bit < layout_.bits; ++bit) {
      if (2 * degrees_[bit] + 40 < length_) linear |= std::uint64_t{1} << bit % width;
    }
    return std::popcount(linear);
  }

  Statistic statistic() const {
    const auto least = std::ranges::min_element(degrees_);
    const bool all_alike = std::ranges::count(degrees_, *least) == layout_.bits;
    Text finding = say("{} follows an LFSR of degree {}",
                       all_alike ? "every bit" + layout_.every_word_text()
                                 : layout_.lane_text(static_cast<int>(least - degrees_.begin())),
                       count_text(*least));
    if (const int others = linear_bits() - 1; !all_alike && others > 0)
      finding += say(", and {} of the other bits are linear too", disclosed(others));
    // The degree of a constant bit is its state.
    const bool is_constant = *least <= 1;
    if (is_constant)
      finding = finding.or_else("some bits" + layout_.every_word_text() + " never change");
    const auto degree = static_cast<double>(*least);
    return {
        .value = is_constant ? Guarded(degree) : disclosed(degree),
        .tails = {log_worst_of_independent(layout_.bits, log_complexity_at_most(*least, length_))},
        .finding = finding + layout_.explanation_of_lanes(),
        .severity = severity_of_linear_span(*least)};
  }

  WordLayout layout_;
  Prefix words_;
  SearchDelay delay_;
  std::size_t length_ = 0;
  std::vector<std::uint64_t> degrees_;
};

}  // namespace

CheckType linear_complexity_check() {
  return {
      .name = "linear-complexity",
      .summary = "Does any bit follow a linear feedback shift register?",
      .definition =
          "For each bit position, Berlekamp and Massey's algorithm finds the shortest LFSR that "
          "gives that bit of the first words. The statistic is the least degree, which should "
          "be close to half the length; the p-value is the chance of one so low. The flaw is "
          "major up to degree 4,096.",
      .accuracy = "The distribution is exact, and the bit positions are independent.",
      .concerns = "Anyone who builds bit matrices, parities or hashes from these bits.",
      .references = "Rueppel, Analysis and Design of Stream Ciphers, 1986, chapter 4.",
      .parameters = {{.name = "length",
                      .default_value = 49152,
                      .meaning = "Words to read; degrees up to half of it are found",
                      .least = 64,
                      .most = 1 << 24,
                      .major_reach = 2 * kMajorLinearBits},
                     SearchDelay::parameter()},
      .make = make_check<LinearComplexity>};
}

}  // namespace rngaudit::battery
