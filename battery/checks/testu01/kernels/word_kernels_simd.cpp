#include <bit>

#include "battery/checks/testu01/kernels/targets.hpp"
#include "battery/checks/testu01/kernels/word_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/checks/testu01/kernels/word_kernels_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::battery::testu01::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using WordTag = hn::CappedTag<std::uint32_t, 8>;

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

void MarkInside(const std::uint32_t* words, std::size_t size, WordInterval interval,
                std::uint64_t* marks) {
  const WordTag tag;
  for (std::size_t first = 0; first < size; first += 64) {
    std::uint64_t bits = 0;
    if (first + 64 <= size) {
      for (std::size_t i = 0; i < 64; i += hn::Lanes(tag)) {
        std::array<std::uint8_t, 8> byte{};
        hn::StoreMaskBits(tag, inside(words + first + i, interval), byte.data());
        bits |= std::uint64_t{byte[0]} << i;
      }
    } else {
      for (std::size_t i = 0; first + i < size; ++i) {
        bits |= std::uint64_t{interval.contains(words[first + i]) ? 1U : 0U} << i;
      }
    }
    *marks++ = bits;
  }
}

// A branch at the end of each sum would be guessed wrong each time. Instead, the running totals of
// the next 32 words are all compared with the goal. They keep only the leading 26 bits of each
// word, and a sum that is too near the goal for that is left to the caller.
WholeSums TakeWholeSums(const std::uint32_t* words, std::size_t size, int dropped,
                        std::uint64_t goal, std::uint8_t* lengths) {
  constexpr std::size_t kWindow = 32;
  constexpr int kCutBits = 6;
  size = std::min(size, kMostWholeSums);
  std::array<std::uint32_t, kMostWholeSums + 1> totals;  // Modulo 2^32.
  totals[0] = 0;
  for (std::size_t i = 0; i < size; ++i) totals[i + 1] = words[i] << dropped >> kCutBits;
  std::uint32_t total = 0;
#pragma GCC unroll 8
  for (std::size_t i = 1; i <= size; ++i) totals[i] = total += totals[i];

  const WordTag tag;
  const hn::RebindToSigned<WordTag> sign;
  const auto rough_goal = static_cast<std::uint32_t>(goal >> kCutBits);
  WholeSums whole;
  while (whole.words + kWindow <= size) {
    const std::uint32_t* const from = &totals[whole.words];
    const auto last_within = hn::Set(tag, from[0] + rough_goal);
    std::size_t within = kWindow;
    for (std::size_t i = 0; i < kWindow; i += hn::Lanes(tag)) {
      const auto room = hn::BitCast(sign, hn::Sub(last_within, hn::LoadU(tag, from + 1 + i)));
      within -= hn::CountTrue(sign, hn::Lt(room, hn::Zero(sign)));
    }
    // Each word has lost less than 1 by the cut.
    if (within == kWindow || from[within] - from[0] + kWindow > rough_goal) break;
    lengths[whole.sums++] = static_cast<std::uint8_t>(within);
    whole.words += within + 1;
  }
  return whole;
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
HWY_EXPORT(MarkInside);
HWY_EXPORT(MarkCells);
HWY_EXPORT(TakeWholeSums);
HWY_EXPORT(TakeWalks);

std::size_t count_inside(std::span<const std::uint32_t> words, WordInterval interval) {
  return HWY_DYNAMIC_DISPATCH(CountInside)(words.data(), words.size(), interval);
}

void mark_inside(std::span<const std::uint32_t> words, WordInterval interval,
                 std::vector<std::uint64_t>& marks) {
  marks.resize((words.size() + 63) / 64);
  HWY_DYNAMIC_DISPATCH(MarkInside)(words.data(), words.size(), interval, marks.data());
}

void mark_cells(std::span<const std::uint32_t> words, int dropped, std::uint64_t cells,
                std::span<std::uint64_t> marks) {
  HWY_DYNAMIC_DISPATCH(MarkCells)(words.data(), words.size(), dropped, cells, marks.data());
}

WholeSums take_whole_sums(std::span<const std::uint32_t> words, int dropped, std::uint64_t goal,
                          std::array<std::uint8_t, kMostWholeSums>& lengths) {
  return HWY_DYNAMIC_DISPATCH(TakeWholeSums)(words.data(), words.size(), dropped, goal,
                                             lengths.data());
}

void take_walks(std::span<const std::uint32_t> words, WalkShape shape, WalkOutcomes& outcomes) {
  const auto walks = static_cast<int>(words.size() / shape.words());
  HWY_DYNAMIC_DISPATCH(TakeWalks)(words.data(), walks, shape, outcomes);
}

}  // namespace rngaudit::battery::testu01
#endif
