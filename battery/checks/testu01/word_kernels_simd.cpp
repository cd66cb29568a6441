#include <bit>

#include "battery/checks/testu01/word_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/checks/testu01/word_kernels_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::testu01::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using WordTag = hn::ScalableTag<std::uint32_t>;

HWY_INLINE auto inside(const std::uint32_t* words, WordInterval interval) {
  const WordTag tag;
  const auto kept = hn::ShiftLeftSame(hn::LoadU(tag, words), interval.dropped);
  return hn::Lt(hn::Sub(kept, hn::Set(tag, interval.low)), hn::Set(tag, interval.width));
}

std::size_t CountInside(const std::uint32_t* words, std::size_t size, WordInterval interval) {
  const WordTag tag;
  auto counts = hn::Zero(tag);
  std::size_t i = 0;
  for (; i + hn::Lanes(tag) <= size; i += hn::Lanes(tag)) {
    counts = hn::Sub(counts, hn::VecFromMask(tag, inside(words + i, interval)));
  }
  std::size_t count = hn::GetLane(hn::SumOfLanes(tag, counts));
  for (; i < size; ++i) count += interval.contains(words[i]) ? 1 : 0;
  return count;
}

std::size_t FindInside(const std::uint32_t* words, std::size_t size, WordInterval interval) {
  const WordTag tag;
  std::size_t i = 0;
  for (; i + hn::Lanes(tag) <= size; i += hn::Lanes(tag)) {
    const auto lane = hn::FindFirstTrue(tag, inside(words + i, interval));
    if (lane >= 0) return i + lane;
  }
  while (i < size && !interval.contains(words[i])) ++i;
  return i;
}

std::size_t CountOnes(const std::uint32_t* words, std::size_t size, std::uint32_t mask) {
  const WordTag tag;
  auto counts = hn::Zero(tag);
  std::size_t i = 0;
  for (; i + hn::Lanes(tag) <= size; i += hn::Lanes(tag)) {
    const auto kept = hn::And(hn::LoadU(tag, words + i), hn::Set(tag, mask));
    counts = hn::Add(counts, hn::PopulationCount(kept));
  }
  std::size_t count = hn::GetLane(hn::SumOfLanes(tag, counts));
  for (; i < size; ++i) count += std::popcount(words[i] & mask);
  return count;
}

}  // namespace rngaudit::testu01::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::testu01 {

HWY_EXPORT(CountInside);
HWY_EXPORT(FindInside);
HWY_EXPORT(CountOnes);

std::size_t count_inside(std::span<const std::uint32_t> words, WordInterval interval) {
  return HWY_DYNAMIC_DISPATCH(CountInside)(words.data(), words.size(), interval);
}

std::size_t find_inside(std::span<const std::uint32_t> words, WordInterval interval) {
  return HWY_DYNAMIC_DISPATCH(FindInside)(words.data(), words.size(), interval);
}

std::size_t count_ones(std::span<const std::uint32_t> words, std::uint32_t mask) {
  return HWY_DYNAMIC_DISPATCH(CountOnes)(words.data(), words.size(), mask);
}

}  // namespace rngaudit::testu01
#endif
