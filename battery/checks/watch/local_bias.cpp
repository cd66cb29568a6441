#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "battery/checks/findings.hpp"
#include "battery/checks/watch/window_ladder.hpp"
#include "battery/kernels/bit_counts.hpp"
#include "battery/mergeable_check.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

// Each of `counts` counts is the number of ones among `coins` fair bits of every item. By
// Hoeffding's inequality, n fair bits have d more or fewer ones than zeros with a chance of at most
// 2 exp(-d^2 / 2n).
class FairCoins {
 public:
  FairCoins(std::size_t counts, int coins)
      : counts_(counts), coins_(coins), log_bound_(std::log(2.0 * static_cast<double>(counts))) {}

  std::size_t size() const { return counts_; }

  double log_p(const std::uint32_t* after, const std::uint32_t* before, std::size_t items) const {
    const auto tosses = static_cast<std::int32_t>(items * coins_);
    std::int32_t largest = 0;
    for (std::size_t at = 0; at < counts_; ++at) {
      largest = std::max(largest,
                         std::abs(2 * static_cast<std::int32_t>(after[at] - before[at]) - tosses));
    }
    // Most windows are within two standard deviations, and are spared a division.
    return std::int64_t{largest} * largest < 4 * tosses ? 0 : log_p_of(largest, tosses);
  }

  double log_p(std::span<const std::uint64_t> counts, std::uint64_t items) const {
    const auto [index, ones, tosses] = details(counts, items);
    return log_p_of(2 * static_cast<double>(ones) - static_cast<double>(tosses),
                    static_cast<double>(tosses));
  }

  // The most extreme count's index, its ones and its tosses.
  std::array<std::uint64_t, 3> details(std::span<const std::uint64_t> counts,
                                       std::uint64_t items) const {
    const std::uint64_t tosses = items * coins_;
    const auto worst = std::ranges::max_element(
        counts, {}, [&](std::uint64_t ones) { return std::max(ones, tosses - ones); });
    return {static_cast<std::uint64_t>(worst - counts.begin()), *worst, tosses};
  }

 private:
  double log_p_of(double excess, double tosses) const {
    return log_bound_ - excess * excess / (2 * tosses);
  }

  std::size_t counts_;
  std::size_t coins_;
  double log_bound_;
};

class LocalBias : public MergeableCheckOf<LocalBias> {
 public:
  LocalBias(const engines::Domain& domain, const Parameters&)
      : items_(domain),

        all_({1, items_.bits()}),
        each_({static_cast<std::size_t>(items_.bits()), 1}) {}

  void consume(const Block& block) override {
    const Bytes bytes = items_.of(block);
    const std::size_t width = items_.width(), items = bytes.size() / width;
    const auto cell = [&](std::size_t begin, std::size_t end) {
      return bytes.subspan(begin * width, (end - begin) * width);
    };
    all_.add(block, items, kCellBytes / width, is_later(),
             [&](std::size_t begin, std::size_t end, std::uint32_t* sums) {
               *sums += static_cast<std::uint32_t>(count_ones(cell(begin, end)));
             });
    each_.add(block, items, kCellBytesForEachBit / width, is_later(),
              [&](std::size_t begin, std::size_t end, std::uint32_t* sums) {
                BitCounts ones{};
                add_set_bits(cell(begin, end), width, ones);
                for (int bit = 0; bit < items_.bits(); ++bit)
                  sums[bit] += static_cast<std::uint32_t>(ones[bit]);
              });
    count_ += items;
  }

  void merge_with(LocalBias& next) {
    all_.append(next.all_);
    each_.append(next.each_);
    count_ += next.count_;
  }

  std::vector<Statistic> evaluate() override {
    if (count_ < 64) {
      const Text reason = needs_words(items_.layout(), 64, count_);
      return {Statistic::skipped("ones", reason), Statistic::skipped("bit", reason)};
    }
    const auto all = all_.worst(), each = each_.worst();
    const Text of = items_.are_values() ? of_offset_text(items_.layout().source) : "";
    return {statistic_of("ones", all, say("the bits{} are {} ones", of, percent_of(all))),
            statistic_of("bit", each,
                         say("bit {}{} is 1 in {} of values", disclosed(each.sighting.details[0]),
                             of, percent_of(each)))};
  }

 private:
  using Worst = WindowLadder<FairCoins>::Worst;

  static constexpr std::size_t kCellBytes = 512;
  static constexpr std::size_t kCellBytesForEachBit = 16384;

  static double rate_of(const Worst& worst) {
    const auto [index, ones, tosses] = worst.sighting.details;
    return tosses == 0 ? 0.5 : static_cast<double>(ones) / static_cast<double>(tosses);
  }
  static Text percent_of(const Worst& worst) { return leaning_text(rate_of(worst)); }

  Statistic statistic_of(std::string name, const Worst& worst, const Text& bias) const {
    const Text extent =
        worst.where ? say("for {} values, ", count_text(worst.sighting.length())) : "";
    return {.name = std::move(name),
            .value = rate_of(worst),
            .tails = {worst.log_p},
            .finding = say("{}{}, not 50%{}{}", extent, bias, items_.explanation(), worst.others),
            .where = worst.where,
            .plainness = worst.where && items_.are_values() ? kBiasedStretch : 0};
  }

  FairBits items_;

  WindowLadder<FairCoins> all_;
  WindowLadder<FairCoins> each_;
  std::uint64_t count_ = 0;
};

}  // namespace

CheckType local_bias_check() {
  return {
      .name = "local-bias",
      .summary = "Is there a stretch, short or long, with too many or too few ones?",
      .definition =
          "It reads every value, in windows that double in size up to the whole stream. `ones` is "
          "the rate of ones in the most extreme window, from 512 bytes on. `bit` is the same for "
          "each bit position on its own, from 16 KiB on.",
      .accuracy =
          "Hoeffding's bound on the binomial tail, which holds at any depth and for any size, "
          "with a union bound over the windows and the positions.",
      .concerns =
          "Everyone: a source that drifts, as hardware does, gives biased values for a time.",
      .references =
          "Hoeffding, Probability inequalities for sums of bounded random variables, 1963.",
      .make = make_check<LocalBias>};
}

}  // namespace rngaudit::battery
