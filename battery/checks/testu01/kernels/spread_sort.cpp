#include "battery/checks/testu01/kernels/spread_sort.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>

#include "battery/kernels/sort.hpp"

namespace rngaudit::battery::testu01 {
namespace {

constexpr int kDigitBits = kBucketBits;
constexpr std::size_t kDigits = 1 << kDigitBits;
using DigitPlaces = std::array<std::uint32_t, kDigits>;

// False if the keys are too far from their places for this to be quick.
bool settle_by_insertion(std::span<std::uint64_t> keys) {
  std::size_t moves = 0;
  for (std::size_t at = 1; at < keys.size(); ++at) {
    const std::uint64_t key = keys[at];
    if (keys[at - 1] <= key) continue;
    std::size_t place = at;
    for (; place > 0 && keys[place - 1] > key; --place) keys[place] = keys[place - 1];
    keys[place] = key;
    moves += at - place;
    if (moves > 4 * keys.size()) return false;
  }
  return true;
}

// The keys agree above bit `shift`. Two passes on the next digits leave few of them out of order.
void sort_bucket(std::span<std::uint64_t> keys, Keys& room, int shift) {
  const int low_shift = shift - 2 * kDigitBits;
  const int high_shift = shift - kDigitBits;
  DigitPlaces low{}, high{};
  for (const std::uint64_t key : keys) {
    ++low[key >> low_shift & (kDigits - 1)];
    ++high[key >> high_shift & (kDigits - 1)];
  }
  std::exclusive_scan(low.begin(), low.end(), low.begin(), 0U);
  std::exclusive_scan(high.begin(), high.end(), high.begin(), 0U);
  if (room.size() < keys.size()) room.resize(keys.size());
  std::uint64_t* const between = room.data();
  for (const std::uint64_t key : keys) between[low[key >> low_shift & (kDigits - 1)]++] = key;
  for (const std::uint64_t key : std::span(between, keys.size())) {
    keys[high[key >> high_shift & (kDigits - 1)]++] = key;
  }
  if (!settle_by_insertion(keys)) Sorter()(keys);
}

}  // namespace

void work_in_buckets(Keys& keys, Keys& spare, int shift, const Workers& workers,
                     const BucketWork& work) {
  const auto parts = static_cast<std::size_t>(workers.count());
  const auto part_of = [&](std::size_t part) {
    const std::size_t first = keys.size() * part / parts;
    return std::span(keys).subspan(first, keys.size() * (part + 1) / parts - first);
  };
  std::vector<DigitPlaces> places(parts);
  workers.for_each_index(parts, [&](std::size_t part) {
    DigitPlaces counts{};
    for (const std::uint64_t key : part_of(part)) ++counts[key >> shift];
    places[part] = counts;
  });
  std::uint32_t total = 0;
  for (std::size_t bucket = 0; bucket < kDigits; ++bucket) {
    for (DigitPlaces& counts : places) total += std::exchange(counts[bucket], total);
  }
  spare.resize(keys.size());
  workers.for_each_index(parts, [&, by = shift](std::size_t part) {
    DigitPlaces next = places[part];
    std::uint64_t* const to = spare.data();
    for (const std::uint64_t key : part_of(part)) {
      std::uint64_t* const place = to + next[key >> by]++;
      __builtin_prefetch(place + 8, 1);
      *place = key;
    }
    places[part] = next;
  });
  keys.swap(spare);
  const DigitPlaces& ends = places.back();
  constexpr std::size_t kTask = 32;
  workers.for_each_index(kDigits / kTask, [&](std::size_t task) {
    workers.abandon_if_overdue();
    Keys room;
    for (std::size_t bucket = task * kTask; bucket < (task + 1) * kTask; ++bucket) {
      const std::size_t first = bucket == 0 ? 0 : ends[bucket - 1];
      work(std::span(keys).subspan(first, ends[bucket] - first), room);
    }
  });
}

void spread_sort(Keys& keys, Keys& spare, std::uint64_t most, const Workers& workers) {
  const int shift = static_cast<int>(std::bit_width(most)) - kBucketBits;
  if (keys.size() < 256 * kDigits || shift < 2 * kDigitBits) return Sorter()(keys);
  work_in_buckets(
      keys, spare, shift, workers,
      [shift](std::span<std::uint64_t> bucket, Keys& room) { sort_bucket(bucket, room, shift); });
}

}  // namespace rngaudit::battery::testu01
