// A number x below D that is scaled to floor(x * m / D), or reduced modulo m, gives each of the m
// values q or q + 1 times, where D = q * m + r. The r likelier values are those below r after
// reducing. After scaling they are the v for which (-v * D) mod m is below r: that remainder is how
// far the first x that gives v lies beyond v * D / m, in units of 1 / m.
//
// Each such pattern is a fully stated alternative, so the check can bet on it. It reads in rounds
// that double. In each round it stakes on the pattern that the earlier rounds favour, and the stake
// is multiplied by the likelihood ratio of the fresh values. For a uniform source the stake is a
// martingale, which ever reaches S with a chance of at most 1 / S (Ville's inequality).

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "battery/check.hpp"
#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

// 2^128 * numerator / denominator, rounded up. Requires numerator < denominator <= 2^64.
Uint128 fixed_point_fraction(Uint128 numerator, Uint128 denominator) {
  const Uint128 high = (numerator << 64) / denominator;
  const Uint128 rest = (numerator << 64) % denominator << 64;
  return (high << 64) + (rest + denominator - 1) / denominator;
}

struct ScalingPattern {
  enum class Way { kModulo, kDivided, kDividedByMax };

  // The numbers are scaled onto `target`, which is the domain or all but the same.
  ScalingPattern(Way how, int source_bits, const engines::Domain& domain,
                 const engines::Domain& target)
      : way(how), bits(source_bits), values_in_range(target.max + 1) {
    const Uint128 range = target.size();
    const Uint128 numbers = (Uint128{1} << bits) - (way == Way::kDividedByMax ? 1 : 0);
    const Uint128 likelier = numbers % range;
    const Uint128 quotient = numbers / range;
    times = static_cast<double>(quotient);
    if (likelier == 0) return;
    // A value times `step`, modulo 2^128, is its remainder as a fraction of the range, and errs by
    // less than 1 / range.
    const Uint128 multiplier = way == Way::kModulo ? 1 : range - likelier;
    step = fixed_point_fraction(multiplier, range);
    const auto shift = static_cast<Uint128>(domain.low - target.low + static_cast<Int128>(range));
    phase = fixed_point_fraction(shift % range * multiplier % range, range);
    bound = fixed_point_fraction(likelier, range);
    // The domain may lack some of the likelier values, or have one more at each end. To overstate
    // their chance only loses some of the stake.
    fair = static_cast<double>(likelier + (target == domain ? 0 : 2)) /
           static_cast<double>(domain.size());
    biased = static_cast<double>(likelier) * (times + 1) / static_cast<double>(numbers);
    // So that one stray value does not lose the whole stake.
    biased = std::min(biased, 1 - (1 - fair) / 1024);
  }

  bool can_show() const { return fair > 0 && biased > fair; }

  bool favours(std::uint64_t value) const { return value * step + phase < bound; }

  std::uint64_t count_among(std::span<const std::uint64_t> counts_by_value) const {
    std::uint64_t count = 0;
    for (std::size_t value = 0; value < counts_by_value.size(); ++value)
      count += favours(value) ? counts_by_value[value] : 0;
    return count;
  }

  std::uint64_t count_in(std::span<const std::uint64_t> values) const {
    std::uint64_t count = 0;
    for (const std::uint64_t value : values) count += favours(value) ? 1 : 0;
    return count;
  }

  double log_odds(std::uint64_t likelier, std::uint64_t values) const {
    return static_cast<double>(likelier) * std::log1p((biased - fair) / fair) +
           static_cast<double>(values - likelier) * std::log1p((fair - biased) / (1 - fair));
  }

  Way way;
  int bits;
  std::uint64_t values_in_range;
  double times = 0;  // How many numbers give one of the less likely values.
  Uint128 step = 0, phase = 0, bound = 0;
  double fair = 0, biased = 0;  // The share of the likelier values, without and with the pattern.
  std::uint64_t hits = 0;
};

// A wide range that is inferred from a sample is a little off, and the pattern then drifts away. So
// the round ranges nearby are tried too: from 0 or 1 to a number of three digits and then zeros.
std::vector<engines::Domain> round_ranges_near(const engines::Domain& domain) {
  if (domain.bits() <= 16 || domain.bits() > 62 || domain.low < 0 || domain.low > domain.max / 200)
    return {};
  const Int128 high = domain.low + domain.max;
  Int128 unit = 1;
  while (high / unit >= 1000) unit *= 10;
  const Int128 round = (high + unit - 1) / unit * unit;
  std::vector<engines::Domain> ranges;
  for (const int low : {0, 1}) {
    for (const Int128 top : {round - 1, round})
      ranges.push_back(engines::Domain::of_range(low, top));
  }
  std::erase(ranges, domain);
  return ranges;
}

std::vector<ScalingPattern> scaling_patterns(const engines::Domain& domain) {
  using Way = ScalingPattern::Way;
  constexpr std::array kUsualBits = {8, 15, 16, 23, 24, 30, 31, 32, 48, 52, 53, 63, 64};
  std::vector<ScalingPattern> patterns;
  for (int bits = std::min(domain.bits(), 8); bits <= 64; ++bits) {
    // A faint pattern is not refuted for a long time, so only the usual widths are followed so far.
    const bool is_usual = std::ranges::count(kUsualBits, bits) > 0;
    if (bits > domain.bits() + (is_usual ? 14 : 5)) continue;
    for (const Way way : {Way::kModulo, Way::kDivided, Way::kDividedByMax}) {
      if (way == Way::kDividedByMax && (!is_usual || bits > 32)) continue;
      patterns.emplace_back(way, bits, domain, domain);
      if (way == Way::kModulo || !is_usual || bits > domain.bits() + 6) continue;
      for (const engines::Domain& range : round_ranges_near(domain))
        patterns.emplace_back(way, bits, domain, range);
    }
  }
  std::erase_if(patterns, [](const ScalingPattern& pattern) { return !pattern.can_show(); });
  return patterns;
}

class Scaling final : public Check {
 public:
  Scaling(const engines::Domain& domain, const Parameters&) : domain_(domain) {
    if (applies()) patterns_ = scaling_patterns(domain);
  }

  void consume(const Block& block) override {
    for (auto values = block.values(); !values.empty();) {
      const auto piece = values.first(std::min<std::uint64_t>(values.size(), round_end_ - count_));
      // A small range is counted once, for all patterns.
      std::vector<std::uint64_t> counts(domain_.max < piece.size() / 8 ? domain_.max + 1 : 0);
      for (std::size_t at = 0; at < piece.size() && !counts.empty(); ++at) ++counts[piece[at]];
      for (std::size_t index = 0; index < patterns_.size(); ++index) {
        const std::uint64_t hits = counts.empty() ? patterns_[index].count_in(piece)
                                                  : patterns_[index].count_among(counts);
        patterns_[index].hits += hits;
        if (index == 0 && is_betting_) log_stake_ += patterns_[0].log_odds(hits, piece.size());
      }
      count_ += piece.size();
      values = values.subspan(piece.size());
      if (count_ == round_end_) choose_pattern();
    }
  }

  bool finished() const override { return patterns_.empty() && (count_ > 0 || !applies()); }

  std::vector<Statistic> evaluate() override {
    if (!applies())
      return {Statistic::skipped("", "is for integers in a range that is no power of two")};
    if (count_ <= kFirstRound) return {Statistic::skipped("", needs(2 * kFirstRound, count_))};
    Statistic statistic{.value = disclosed(log_stake_),
                        .tails = {std::min(0.0, -log_stake_)},
                        .finding = "the values are not uniform"};
    if (is_betting_) describe(patterns_[0], statistic);
    return {statistic};
  }

 private:
  static constexpr std::uint64_t kFirstRound = 128;

  bool applies() const {
    return domain_.kind != engines::Domain::Kind::kReal && !domain_.is_power_of_two();
  }

  // The favourite goes first. A true pattern is dropped with a chance of at most e^-20.
  void choose_pattern() {
    const auto log_odds = [&](const ScalingPattern& pattern) {
      return pattern.log_odds(pattern.hits, count_);
    };
    std::erase_if(patterns_,
                  [&](const ScalingPattern& pattern) { return log_odds(pattern) < -20; });
    std::ranges::stable_sort(patterns_, std::greater(), log_odds);
    is_betting_ = !patterns_.empty() && log_odds(patterns_[0]) > 3;
    round_end_ *= 2;
  }

  void describe(const ScalingPattern& pattern, Statistic& statistic) const {
    using Way = ScalingPattern::Way;
    const double share = static_cast<double>(pattern.hits) / static_cast<double>(count_);
    const Text fair = percent_text(pattern.fair, pattern.fair < 0.5 ? 0.0 : 1.0);
    const double doubt =
        5 * std::sqrt(pattern.biased * (1 - pattern.biased) / static_cast<double>(count_));
    if (std::abs(share - pattern.biased) > doubt + (pattern.biased - pattern.fair) / 50) {
      statistic.finding =
          say("{} {} of the range takes {} of the values",
              pattern.way == Way::kModulo ? "the lowest" : "an evenly spread",
              percent_beside(pattern.fair, share), percent_beside(share, pattern.fair))
              .or_else("a fixed part of the range takes too many of the values");
      return;
    }
    const Text size =
        range_text(pattern.values_in_range, format_count(pattern.values_in_range), "range's");
    statistic.finding =
        say("{} bits are {} {} values, so that {}. Use {}", disclosed(pattern.bits),
            pattern.way == Way::kModulo ? "taken modulo the" : "multiplied onto the", size,
            pattern.times == 0 ? say("only {} of them can come", fair)
                               : say("{:.3g}% of them are {:.3g}% likelier than the others",
                                     disclosed(100 * pattern.fair), disclosed(100 / pattern.times)),
            pattern.times == 0
                ? "more bits"
                : "more bits, or draw again when the number falls in the uneven remainder");
    statistic.plainness = 1;
  }

  engines::Domain domain_;
  std::vector<ScalingPattern> patterns_;
  std::uint64_t count_ = 0;
  std::uint64_t round_end_ = kFirstRound;
  bool is_betting_ = false;
  double log_stake_ = 0;
};

}  // namespace

CheckType scaling_check() {
  return {.name = "scaling",
          .summary = "Were too few bits multiplied or reduced onto the range?",
          .definition =
              "Scaling k bits to a range that is no power of two, or taking them modulo its size, "
              "makes a known set of values likelier. The values are read in rounds that double. "
              "Each round tests only the k and the method that the earlier rounds favour. The "
              "statistic is the log of the likelihood ratio of all those fresh values.",
          .accuracy = "A bound: the p-value is 1 over that ratio, by Ville's inequality.",
          .concerns = "Anyone who samples from a large range: some members are picked more often.",
          .references =
              "Ottoboni and Stark, Random problems with R (2018). Lemire, Fast random integer "
              "generation in an interval (2019).",
          .make = make_check<Scaling>};
}

}  // namespace rngaudit::battery
