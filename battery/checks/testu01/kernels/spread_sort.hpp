#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "battery/checks/testu01/kernels/large_array.hpp"
#include "battery/threads/workers.hpp"

namespace rngaudit::battery::testu01 {

inline constexpr int kBucketBits = 10;
using BucketWork = std::function<void(std::span<std::uint64_t> bucket, Keys& room)>;

// Deals the keys into buckets that fit the cache, in the order of key >> shift, which must be below
// 2^kBucketBits. Then calls `work` on each, from any thread, with room that it may resize and use.
// `spare` is as large as the keys afterwards, and saves the next call its allocation.
void work_in_buckets(Keys& keys, Keys& spare, int shift, const Workers& workers,
                     const BucketWork& work);

// Sorts keys that are at most `most`, in ascending order. It takes linear time when they are spread
// evenly over that range, and O(n log n) otherwise.
void spread_sort(Keys& keys, Keys& spare, std::uint64_t most, const Workers& workers);

}  // namespace rngaudit::battery::testu01
