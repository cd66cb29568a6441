#include "battery/checks/finders/lag_search.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "battery/checks/finders/key_index.hpp"
#include "battery/kernels/sort.hpp"

namespace rngaudit::battery {
namespace {

constexpr std::size_t kScreenValues = 64;

std::uint32_t size_of(std::int32_t miss) { return miss < 0 ? 0U - miss : miss; }

// Takes the offset from x[n], and says whether the last values of `x` then fit far more often than
// chance. A generator that skips values, or hands a buffer out backwards, fits at only some.
bool fit_offset(LagRelation& relation, std::span<const std::uint32_t> x, std::size_t n) {
  relation.offset = relation.miss(x, n);
  const double by_chance = kScreenValues * 0x1p-31 * relation.tolerance;
  const std::size_t hits = relation.hits(x, x.size() - kScreenValues, kScreenValues);
  return static_cast<double>(hits) >= 10 + 4 * by_chance;
}

// Looks for x[n] = +-x[n - r] +- x[n - s] + constant. For each r, the other term is then known, and
// is looked up. Steps between values lose the constant, and their last two bits hold the carries.
class TwoLagSearch {
 public:
  TwoLagSearch(std::span<const std::uint32_t> x, int bits, bool is_xor)
      : x_(x), is_xor_(is_xor), dropped_(34 - bits), run_((27 + bits) / (bits - 2)) {
    steps_.resize(x.size() - 1);
    for (std::size_t at = 0; at < steps_.size(); ++at) {
      steps_[at] = is_xor ? x[at + 1] ^ x[at] : x[at + 1] - x[at];
    }
    keys_.resize(steps_.size() - run_);
    for (std::size_t at = 0; at < keys_.size(); ++at) {
      keys_[at] = key([&](std::size_t i) { return steps_[at + i]; });
    }
  }

  std::optional<LagRelation> find(std::size_t max_lag, const Workers& workers) {
    const KeyIndex index(keys_);
    // A carry can move a step into the next key, the more often the more steps a key holds.
    const std::size_t anchors = is_xor_ ? 2 : 8 * run_;
    for (std::size_t anchor = 0; anchor < anchors && !best_; ++anchor) {
      workers.abandon_if_overdue();
      const std::size_t n = keys_.size() - 1 - anchor * 37 % kScreenValues;
      for (std::size_t lag = 1; lag <= max_lag; ++lag) {
        const auto attempt = [&](int sign, int other_sign, auto other_step) {
          index.for_each_place(
              key([&](std::size_t i) { return other_step(steps_[n + i], steps_[n + i - lag]); }),
              [&](std::size_t place) { consider(n, lag, sign, n - place, other_sign, max_lag); });
        };
        if (is_xor_) {
          attempt(1, 1, [](std::uint32_t now, std::uint32_t then) { return now ^ then; });
          continue;
        }
        attempt(1, 1, [](std::uint32_t now, std::uint32_t then) { return now - then; });
        attempt(1, -1, [](std::uint32_t now, std::uint32_t then) { return then - now; });
        attempt(-1, -1, [](std::uint32_t now, std::uint32_t then) { return 0 - now - then; });
      }
    }
    return best_;
  }

 private:
  template <class Step>
  std::uint64_t key(const Step& step) const {
    std::uint64_t joined = step(0) >> dropped_;
    for (std::size_t i = 1; i < run_; ++i) joined = joined << (32 - dropped_) | step(i) >> dropped_;
    return joined;
  }

  // Multiples of a recurrence hold too, so the shortest is kept.
  void consider(std::size_t n, std::size_t lag, int sign, std::size_t other_lag, int other_sign,
                std::size_t max_lag) {
    if (other_lag == 0 || other_lag == lag || other_lag > max_lag) return;
    if (other_lag < lag) std::swap(lag, other_lag), std::swap(sign, other_sign);
    if (best_ && best_->far_lag <= other_lag) return;
    LagRelation relation{
        is_xor_, lag, other_lag, sign, other_sign, 0, is_xor_ ? 0 : 1U << dropped_};
    if (fit_offset(relation, x_, n)) best_ = relation;
  }

  std::span<const std::uint32_t> x_;
  bool is_xor_;
  int dropped_;
  std::size_t run_;  // Steps to a key, for about 30 bits.
  std::vector<std::uint32_t> steps_;
  std::vector<std::uint64_t> keys_;
  std::optional<LagRelation> best_;
};

std::uint32_t value_in(std::uint64_t entry) { return static_cast<std::uint32_t>(entry >> 32); }
std::size_t place_in(std::uint64_t entry) { return entry & UINT32_MAX; }

// The lag after which the closest pairs of values are closest again.
std::size_t lag_of_closeness(std::span<const std::uint32_t> x,
                             std::span<const std::uint64_t> sorted, std::size_t max_lag) {
  constexpr std::size_t kPairs = 12;
  std::vector<std::uint64_t> gaps(sorted.size() - 1);
  for (std::size_t at = 0; at < gaps.size(); ++at) {
    gaps[at] = std::uint64_t{value_in(sorted[at + 1]) - value_in(sorted[at])} << 32 | at;
  }
  std::ranges::partial_sort(gaps, gaps.begin() + kPairs);
  std::vector<std::uint32_t> distance(max_lag);
  for (const std::uint64_t gap : std::span(gaps).first(kPairs)) {
    const std::uint32_t* a = &x[place_in(sorted[place_in(gap)]) + 1];
    const std::uint32_t* b = &x[place_in(sorted[place_in(gap) + 1]) + 1];
    for (std::size_t at = 0; at < max_lag; ++at) {
      distance[at] += size_of(static_cast<std::int32_t>(a[at] - b[at])) / 16;
    }
  }
  return std::ranges::min_element(distance) - distance.begin() + 1;
}

// Fits the slope to ever more distant pairs of values, so that it never slips a whole turn.
std::int32_t slope_at(std::span<const std::uint32_t> x, std::span<const std::uint64_t> sorted,
                      std::size_t lag) {
  double slope = 0;
  for (std::uint64_t reach = 4; reach >> 32 == 0; reach *= 4) {
    const std::size_t apart = std::max<std::size_t>(1, reach * sorted.size() >> 33);
    double products = 0, squares = 0;
    for (std::size_t at = 0, pairs = 0; at + apart < sorted.size() && pairs < 64; ++at) {
      const double run = value_in(sorted[at + apart]) - value_in(sorted[at]);
      if (run > static_cast<double>(reach)) continue;
      const std::uint32_t rise =
          x[place_in(sorted[at + apart]) + lag] - x[place_in(sorted[at]) + lag];
      products += run * std::remainder(rise - slope * run, 0x1p32);
      squares += run * run;
      ++pairs;
    }
    if (squares > 0) slope += products / squares;
  }
  return static_cast<std::int32_t>(std::llround(slope));
}

}  // namespace

std::int32_t LagRelation::miss(std::span<const std::uint32_t> x, std::size_t n) const {
  const std::uint32_t near = near_factor * x[n - near_lag];
  const std::uint32_t far = far_factor * x[n - far_lag];
  return static_cast<std::int32_t>(is_xor ? x[n] ^ near ^ far ^ offset
                                          : x[n] - near - far - offset);
}

std::size_t LagRelation::hits(std::span<const std::uint32_t> x, std::size_t first,
                              std::size_t count) const {
  std::size_t hits = 0;
  for (std::size_t n = first; n < first + count; ++n)
    hits += size_of(miss(x, n)) <= tolerance ? 1 : 0;
  return hits;
}

std::optional<LagRelation> find_two_lags(std::span<const std::uint32_t> x, int bits,
                                         std::size_t max_lag, const Workers& workers) {
  x = x.last(max_lag + kLagSearchMargin);
  if (auto relation = TwoLagSearch(x, bits, true).find(max_lag, workers)) return relation;
  return TwoLagSearch(x, bits, false).find(max_lag, workers);
}

std::optional<LagRelation> find_lagged_multiple(std::span<const std::uint32_t> x,
                                                std::size_t max_lag) {
  std::vector<std::uint64_t> sorted(x.size() - max_lag);
  for (std::size_t at = 0; at < sorted.size(); ++at) sorted[at] = std::uint64_t{x[at]} << 32 | at;
  Sorter()(sorted);
  const std::size_t lag = lag_of_closeness(x, sorted, max_lag);
  LagRelation relation{.near_lag = lag,
                       .far_lag = lag,
                       .far_factor = slope_at(x, sorted, lag),
                       .tolerance = 1U << 28};
  if (fit_offset(relation, x, x.size() - 1)) return relation;
  return {};
}

}  // namespace rngaudit::battery
