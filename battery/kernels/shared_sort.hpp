#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "battery/kernels/sort.hpp"
#include "battery/threads/workers.hpp"

namespace rngaudit::battery {

// Moves the keys below an estimate of their median to the front, and returns how many they are.
template <class Key>
std::size_t split_near_median(std::span<Key> keys) {
  std::array<Key, 255> sample;
  for (std::size_t at = 0; at < sample.size(); ++at) {
    sample[at] = keys[at * keys.size() / sample.size()];
  }
  std::ranges::sort(sample);
  const Key pivot = sample[sample.size() / 2];
  std::size_t below = 0;
  // Without a branch, which std::partition would mispredict for every other key.
  for (Key& key : keys) {
    const Key moved = key;
    key = keys[below];
    keys[below] = moved;
    below += moved < pivot ? 1 : 0;
  }
  return below;
}

// Sorts in ascending order. The run waits for a long list, so that is cut in two again and again,
// until each of `threads` has a part.
template <class Key>
void shared_sort(std::span<Key> keys, const Sorter& sorter, const Workers& workers, int threads) {
  if (keys.size() < std::size_t{1} << 19) return sorter(keys);
  workers.abandon_if_overdue();
  if (threads <= 1) return sorter(keys);
  const std::size_t below = split_near_median(keys);
  const std::array halves = {keys.first(below), keys.subspan(below)};
  workers.for_each_index(2, [&](std::size_t half) {
    shared_sort(halves[half], Sorter(), workers, (threads + 1) / 2);
  });
}

template <class Key>
void shared_sort(std::span<Key> keys, const Sorter& sorter, const Workers& workers) {
  shared_sort(keys, sorter, workers, workers.count());
}

}  // namespace rngaudit::battery
