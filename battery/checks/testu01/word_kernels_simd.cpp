#include <bit>

#include "battery/checks/testu01/word_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/checks/testu01/word_kernels_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::battery::testu01::HWY_NAMESPACE {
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
  for (const std::size_t lanes = hn::Lanes(tag); i + 4 * lanes <= size; i += 4 * lanes) {
    const auto at = [&](std::size_t vector)
                        HWY_ATTR { return inside(words + i + vector * lanes, interval); };
    if (!hn::AllFalse(tag, hn::Or(hn::Or(at(0), at(1)), hn::Or(at(2), at(3))))) break;
  }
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

using MarkTag = hn::ScalableTag<std::uint64_t>;

// For a number of cells that is a power of two.
HWY_INLINE auto marks_of(const std::uint32_t* words, int dropped, std::uint64_t cells) {
  const auto kept =
      hn::ShiftLeftSame(hn::LoadU(hn::Rebind<std::uint32_t, MarkTag>(), words), dropped);
  const auto cell = hn::ShiftRightSame(kept, 32 - std::countr_zero(cells));
  return hn::Shl(hn::Set(MarkTag(), 1), hn::PromoteTo(MarkTag(), cell));
}

HWY_INLINE std::size_t in_vectors(std::size_t size, std::uint64_t cells) {
  return std::has_single_bit(cells) ? size - size % hn::Lanes(MarkTag()) : 0;
}

std::uint64_t CellsHit(const std::uint32_t* words, std::size_t size, int dropped,
                       std::uint64_t cells) {
  const MarkTag tag;
  auto marks = hn::Zero(tag);
  std::size_t i = 0;
  for (; i < in_vectors(size, cells); i += hn::Lanes(tag)) {
    marks = hn::Or(marks, marks_of(words + i, dropped, cells));
  }
  std::array<std::uint64_t, hn::MaxLanes(tag)> lanes{};
  hn::StoreU(marks, tag, lanes.data());
  std::uint64_t hit = 0;
  for (const std::uint64_t lane : lanes) hit |= lane;
  for (; i < size; ++i) hit |= std::uint64_t{1} << cell_of(words[i], dropped, cells);
  return hit;
}

void MarkCells(const std::uint32_t* words, std::size_t size, int dropped, std::uint64_t cells,
               std::uint64_t* marks) {
  std::size_t i = 0;
  for (; i < in_vectors(size, cells); i += hn::Lanes(MarkTag())) {
    hn::StoreU(marks_of(words + i, dropped, cells), MarkTag(), marks + i);
  }
  for (; i < size; ++i) marks[i] = std::uint64_t{1} << cell_of(words[i], dropped, cells);
}

// One walk in each lane. Lanes past the last walk repeat it, and the outcomes have room for them.
void TakeWalks(const std::uint32_t* words, int walks, WalkShape shape, WalkOutcomes& outcomes) {
  const hn::ScalableTag<std::int32_t> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  const auto zero = hn::Zero(tag);
  for (auto& outcome : outcomes) outcome.resize(walks + lanes);
  for (int first = 0; first < walks; first += lanes) {
    const auto starts = hn::Mul(hn::Min(hn::Iota(tag, first), hn::Set(tag, walks - 1)),
                                hn::Set(tag, shape.words()));
    const auto* next = reinterpret_cast<const std::int32_t*>(words);
    auto pending = hn::ShiftLeftSame(hn::GatherIndex(tag, next, starts), shape.dropped);
    int held = shape.bits;
    auto height = zero, highest = zero, above = zero, returns = zero, changes = zero;
    auto was_above = hn::BroadcastSignBit(pending);
    const auto step = [&]() HWY_ATTR {
      if (held-- == 0) {
        pending = hn::ShiftLeftSame(hn::GatherIndex(tag, ++next, starts), shape.dropped);
        held += shape.bits;
      }
      height = hn::Sub(height, hn::Or(hn::BroadcastSignBit(pending), hn::Set(tag, 1)));
      highest = hn::Max(highest, height);
      pending = hn::Add(pending, pending);
    };
    // A true comparison is -1. The walk has a side after odd steps, and may be at 0 after even
    // ones.
    for (int done = 0; done < shape.steps; done += 2) {
      step();
      const auto is_above = hn::VecFromMask(tag, hn::Gt(height, zero));
      above = hn::Sub(above, is_above);
      changes = hn::Sub(changes, hn::Xor(is_above, was_above));
      was_above = is_above;
      step();
      returns = hn::Sub(returns, hn::VecFromMask(tag, hn::Eq(height, zero)));
    }
    hn::StoreU(hn::ShiftRight<1>(hn::Add(height, hn::Set(tag, shape.steps))), tag,
               &outcomes[0][first]);
    hn::StoreU(highest, tag, &outcomes[1][first]);
    hn::StoreU(above, tag, &outcomes[2][first]);
    hn::StoreU(returns, tag, &outcomes[3][first]);
    hn::StoreU(changes, tag, &outcomes[4][first]);
  }
  for (auto& outcome : outcomes) outcome.resize(walks);
}

}  // namespace rngaudit::battery::testu01::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::battery::testu01 {

HWY_EXPORT(CountInside);
HWY_EXPORT(FindInside);
HWY_EXPORT(CountOnes);
HWY_EXPORT(CellsHit);
HWY_EXPORT(MarkCells);
HWY_EXPORT(TakeWalks);

std::size_t count_inside(std::span<const std::uint32_t> words, WordInterval interval) {
  return HWY_DYNAMIC_DISPATCH(CountInside)(words.data(), words.size(), interval);
}

std::size_t find_inside(std::span<const std::uint32_t> words, WordInterval interval) {
  return HWY_DYNAMIC_DISPATCH(FindInside)(words.data(), words.size(), interval);
}

std::size_t count_ones(std::span<const std::uint32_t> words, std::uint32_t mask) {
  return HWY_DYNAMIC_DISPATCH(CountOnes)(words.data(), words.size(), mask);
}

std::uint64_t cells_hit(std::span<const std::uint32_t> words, int dropped, std::uint64_t cells) {
  return HWY_DYNAMIC_DISPATCH(CellsHit)(words.data(), words.size(), dropped, cells);
}

void mark_cells(std::span<const std::uint32_t> words, int dropped, std::uint64_t cells,
                std::span<std::uint64_t> marks) {
  HWY_DYNAMIC_DISPATCH(MarkCells)(words.data(), words.size(), dropped, cells, marks.data());
}

void take_walks(std::span<const std::uint32_t> words, WalkShape shape, WalkOutcomes& outcomes) {
  const auto walks = static_cast<int>(words.size() / shape.words());
  HWY_DYNAMIC_DISPATCH(TakeWalks)(words.data(), walks, shape, outcomes);
}

}  // namespace rngaudit::battery::testu01
#endif
