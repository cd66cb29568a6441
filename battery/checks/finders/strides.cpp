#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "battery/check.hpp"
#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/stats/histogram.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

// In a generator whose every bit of state depends only on the bits below it (an LCG modulo a power
// of two, or any other T-function), 2^k steps leave the lowest k bits as they were. Each further
// difference at that stride clears about k more bits of an LCG. So the top of the state shows a
// pattern at a stride far below the period, once the order is high enough.
//
// The newest value of a difference enters it with the factor 1. For a perfect source the difference
// is therefore uniform, whatever came before, and its counts are those of independent draws.
class Strides : public Check {
 public:
  Strides(const engines::Domain& domain, const Parameters& parameters)
      : bits_(domain.bits()), mask_(domain.max), orders_(parameters.integer("orders")) {
    if (!domain.is_power_of_two() || bits_ < 8) return;
    for (int log_stride = kLeastLogStride; log_stride <= kMostLogStride; ++log_stride) {
      levels_.push_back({std::uint64_t{1} << log_stride});
    }
  }

  bool wants(const Block& block) const override {
    return std::ranges::any_of(
        levels_, [&](const Level& level) { return next_row(level, block) < block.end(); });
  }
  bool finished() const override { return levels_.empty(); }

  void consume(const Block& block) override {
    for (Level& level : levels_) {
      for (std::uint64_t start = 0; (start = next_row(level, block)) < block.end();
           level.next += level.stride) {
        // A share may have left a row out.
        if (start != level.next) level.depth = 0;
        level.next = start;
        if (start + kRowValues <= block.end())
          add_row(level, block.values().subspan(start - block.start(), kRowValues));
      }
    }
  }

  std::vector<Statistic> evaluate() override {
    if (levels_.empty())
      return {Statistic::skipped("", "needs a range that is a power of two, and 256 or more")};
    if (levels_[0].rows < 2)
      return {Statistic::skipped("", say("needs at least {} values", count_text(2 * kRowValues)))};
    double looks = 0;
    for (Level& level : levels_) {
      if (std::exchange(level.is_stale, false)) judge(level);
      if (level.rows > 1) looks += static_cast<double>(2 * std::min(orders_, level.rows - 1));
    }
    // The shortest stride that is beyond doubt says the most.
    const Level& worst = *std::ranges::min_element(levels_, {}, &Level::log_p);
    const Level& named = *std::ranges::find_if(levels_, [&](const Level& level) {
      return level.log_p <= std::max(worst.log_p, kLogClear);
    });
    const std::size_t order = named.worst / 2 + 1;
    return {{.value = disclosed(static_cast<double>(named.stride)),
             .tails = {log_worst_of(looks, worst.log_p)},
             .finding = say("values {} apart are related: the {} bits of their differences{} "
                            "are uneven, as when the low bits of the state have a short period",
                            count_text(named.stride), named.worst % 2 == 0 ? "top" : "low",
                            order == 1 ? "" : say(" of order {}", disclosed(order))),
             .severity =
                 order == 1 && named.stride <= kMajorStride ? Severity::kMajor : Severity::kMinor}};
  }

 private:
  static constexpr int kLeastLogStride = 10;
  static constexpr int kMostLogStride = 48;
  static constexpr std::size_t kRowValues = std::size_t{1} << kLeastLogStride;
  static constexpr std::size_t kSpareRows = 16;  // Beyond those that the highest order needs.
  static constexpr int kCellBits = 6;
  static constexpr double kLogClear = -100;
  static constexpr std::uint64_t kMajorStride = 1 << 24;

  struct Level {
    std::uint64_t stride = 0;
    std::uint64_t next = 0;  // The position of its next row.
    std::size_t rows = 0;
    std::size_t depth = 0;                // How many of them came without a gap.
    std::vector<std::uint64_t> diagonal;  // For each order from 0, the last row's differences.
    std::vector<std::array<std::uint64_t, 1 << kCellBits>> counts;  // By order: top bits, then low.
    bool is_stale = false;
    double log_p = 0;
    std::size_t worst = 0;  // In `counts`.
  };

  std::uint64_t next_row(const Level& level, const Block& block) const {
    if (level.rows >= orders_ + kSpareRows) return UINT64_MAX;
    return std::max(level.next, (block.start() + level.stride - 1) & ~(level.stride - 1));
  }

  void add_row(Level& level, std::span<const std::uint64_t> row) const {
    const std::size_t depth = std::min(level.depth++, orders_);
    level.diagonal.resize(std::max(level.diagonal.size(), (depth + 1) * kRowValues));
    level.counts.resize(std::max(level.counts.size(), 2 * depth));
    for (std::size_t at = 0; at < kRowValues; ++at) {
      std::uint64_t difference = row[at];
      for (std::size_t order = 0; order < depth; ++order) {
        difference -= std::exchange(level.diagonal[order * kRowValues + at], difference);
        ++level.counts[2 * order][(difference & mask_) >> (bits_ - kCellBits)];
        ++level.counts[2 * order + 1][difference % (1 << kCellBits)];
      }
      level.diagonal[depth * kRowValues + at] = difference;
    }
    level.is_stale = true;
    if (++level.rows == orders_ + kSpareRows) level.diagonal = std::vector<std::uint64_t>();
  }

  static void judge(Level& level) {
    level.log_p = 0;
    for (std::size_t index = 0; index < level.counts.size(); ++index) {
      const double log_p = fit_cells(level.counts[index])->tails.log_right;
      if (log_p < level.log_p && level.log_p > kLogClear) level.worst = index;
      level.log_p = std::min(level.log_p, log_p);
    }
  }

  int bits_;
  std::uint64_t mask_;
  std::size_t orders_;
  std::vector<Level> levels_;
};

}  // namespace

CheckType strides_check() {
  return {
      .name = "strides",
      .summary = "Are values a power of two apart related?",
      .definition =
          "For every stride 2^k from 1,024 up, it takes rows of 1,024 values that start a stride "
          "apart, and forms their differences of each order. It computes Pearson's chi-square of "
          "the top 6 bits and of the low 6. The statistic is the shortest stride that is clearly "
          "uneven, or else the most uneven. The flaw is major for first differences up to 2^24 "
          "apart.",
      .accuracy =
          "Each difference has a new value in it, so the counts are multinomial and have the "
          "guarded chi-square tails. A union bound covers the strides, orders and ends.",
      .concerns =
          "Anyone who fills arrays whose sizes are powers of two, or splits a stream at such "
          "steps.",
      .references = "Klimov and Shamir, A new class of invertible mappings, 2002.",
      .parameters = {{"orders", 12, "The highest order of difference", 1, 32}},
      .make = make_check<Strides>};
}

}  // namespace rngaudit::battery
