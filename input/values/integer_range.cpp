#include "input/values/integer_range.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace rngaudit::input {
namespace {

// By size; of two with one size, the more usual first.
std::vector<engines::Domain> customary_ranges() {
  std::vector<engines::Domain> ranges = {engines::Domain::of_range(1, 6)};
  for (int bits = 1; bits <= 64; ++bits) {
    const Int128 half = Int128{1} << (bits - 1);
    ranges.push_back(engines::Domain::of_bits(bits));
    ranges.push_back(engines::Domain::of_range(-half, half - 1));
  }
  for (Int128 power = 10; power <= UINT64_MAX; power *= 10) {
    ranges.push_back(engines::Domain::of_range(0, power - 1));
    ranges.push_back(engines::Domain::of_range(1, power));
  }
  std::ranges::stable_sort(ranges, {}, &engines::Domain::max);
  return ranges;
}

// The log of the chance that `count` uniform values all fall in a given part of their range.
double log_chance_within(Int128 part, Int128 whole, std::size_t count) {
  return static_cast<double>(count) *
         std::log1p(-static_cast<double>(whole - part) / static_cast<double>(whole));
}

// The two least values and the two greatest. A value that comes twice is both of its pair.
struct SampleEnds {
  Int128 least, next_least, next_most, most;
};

// Requires at least two values.
SampleEnds ends_of(std::span<const Int128> sample) {
  const auto [low, high] = std::minmax(sample[0], sample[1]);
  SampleEnds ends{low, high, low, high};
  for (const Int128 value : sample.subspan(2)) {
    if (value < ends.next_least) [[unlikely]] {
      ends.next_least = std::max(value, ends.least);
      ends.least = std::min(value, ends.least);
    }
    if (value > ends.next_most) [[unlikely]] {
      ends.next_most = std::min(value, ends.most);
      ends.most = std::max(value, ends.most);
    }
  }
  return ends;
}

// The same search serves both ends: `sign` is 1 for the top and -1 for the bottom.
std::optional<std::size_t> outlier_at_end(std::span<const Int128> sample, const SampleEnds& ends,
                                          int sign) {
  const auto key = [sign](Int128 value) { return sign * value; };
  const Int128 first = key(sign > 0 ? ends.least : ends.most);
  const Int128 next = key(sign > 0 ? ends.next_most : ends.next_least);
  const Int128 last = key(sign > 0 ? ends.most : ends.least);
  const Int128 others = next - first + 1;
  const Int128 whole = last - first + 1;
  if (others == 1 || log_chance_within(others, whole, sample.size()) > std::log(1e-15)) return {};
  // The largest value of a skewed source stands alone too, but the others thin out towards it.
  const Int128 edge = std::max<Int128>(others / 8, 1);
  const Int128 near_edge =
      std::ranges::count_if(sample, [&](Int128 value) { return key(value) > next - edge; }) - 1;
  if (near_edge < 4 || 2 * near_edge * others < edge * Int128{sample.size()}) return {};
  return std::ranges::find(sample, last, key) - sample.begin();
}

}  // namespace

engines::Domain infer_integer_range(std::span<const Int128> sample) {
  const auto [least, most] = std::ranges::minmax(sample);
  // A range that is slightly too wide can only mislead the tests of a small sample, so a small
  // sample must fit more closely.
  const auto count = static_cast<double>(sample.size());
  const double least_log_chance = -2 * std::log(std::clamp(count, 10.0, 1000.0));
  for (const engines::Domain& range : customary_ranges()) {
    if (least < range.low || most > range.low + range.max) continue;
    const Int128 size = Int128{range.max} + 1;
    if (least == most ||
        log_chance_within(most - least + 1, size, sample.size()) > least_log_chance) {
      return range;
    }
  }
  return engines::Domain::of_range(least, std::max(most, least + 1));
}

bool are_ends_values(const engines::Domain& range, std::span<const Int128> sample) {
  if (std::ranges::count(customary_ranges(), range) > 0) return false;
  if (range.max / 2 >= sample.size() || range.low > range.max || -range.low > range.max)
    return true;
  std::vector<bool> occurs(range.max + 1);
  for (const Int128 value : sample) {
    if (const auto offset = static_cast<Uint128>(value - range.low); offset <= range.max)
      occurs[static_cast<std::size_t>(offset)] = true;
  }
  return 2 * std::ranges::count(occurs, true) <= std::ssize(occurs);
}

std::uint64_t range_margin(const engines::Domain& domain, std::size_t sample_size) {
  // The sample misses an end of the true range by this much with a chance of e^-40.
  return static_cast<std::uint64_t>(domain.size() * 40 / std::max<std::size_t>(sample_size, 80));
}

std::optional<std::size_t> find_outlier(std::span<const Int128> sample) {
  if (sample.size() < 2) return {};
  const SampleEnds ends = ends_of(sample);
  const auto high = outlier_at_end(sample, ends, 1);
  return high ? high : outlier_at_end(sample, ends, -1);
}

}  // namespace rngaudit::input
