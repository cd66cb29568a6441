#include <algorithm>

#include "battery/kernels/rearrange.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/kernels/rearrange_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::battery::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// For widths that divide 64, in which no field straddles two words.
template <int kWidth>
HWY_INLINE void pack_whole(const std::uint64_t* HWY_RESTRICT words, int offset,
                           std::uint64_t* HWY_RESTRICT packed, std::size_t count) {
  constexpr std::size_t kFields = 64 / kWidth;
  constexpr std::uint64_t kMask = UINT64_MAX >> (64 - kWidth);
  for (std::size_t at = 0; at < count; ++at, words += kFields) {
    std::uint64_t word = 0;
    if constexpr (kWidth <= 4 && HWY_TARGET != HWY_SCALAR) {
      const hn::CappedTag<std::uint64_t, 8> tag;
      const std::size_t lanes = hn::Lanes(tag);
      auto gathered = hn::Zero(tag);
      for (std::size_t field = kFields; field > 0; field -= lanes) {
        gathered = hn::OrAnd(hn::ShiftLeftSame(gathered, static_cast<int>(kWidth * lanes)),
                             hn::ShiftRightSame(hn::LoadU(tag, words + field - lanes), offset),
                             hn::Set(tag, kMask));
      }
      constexpr std::uint64_t kPlaces[] = {0,          kWidth,     2 * kWidth, 3 * kWidth,
                                           4 * kWidth, 5 * kWidth, 6 * kWidth, 7 * kWidth};
      word = hn::GetLane(hn::SumOfLanes(tag, hn::Shl(gathered, hn::LoadU(tag, kPlaces))));
    } else {
      for (std::size_t field = 0; field < kFields; ++field) {
        word |= (words[field] >> offset & kMask) << (field * kWidth);
      }
    }
    packed[at] = word;
  }
}

void pack(const std::uint64_t* words, int offset, int width, std::uint64_t* packed,
          std::size_t count) {
  if (width == 1) return pack_whole<1>(words, offset, packed, count);
  if (width == 2) return pack_whole<2>(words, offset, packed, count);
  if (width == 4) return pack_whole<4>(words, offset, packed, count);
  if (width == 8) return pack_whole<8>(words, offset, packed, count);
  if (width == 16) return pack_whole<16>(words, offset, packed, count);
  if (width == 32) return pack_whole<32>(words, offset, packed, count);
  const std::uint64_t mask = UINT64_MAX >> (64 - width);
  std::uint64_t word = 0;
  int filled = 0;
  for (std::size_t at = 0; at < count; ++words) {
    const std::uint64_t field = *words >> offset & mask;
    word |= field << filled;
    filled += width;
    if (filled < 64) continue;
    packed[at++] = word;
    filled -= 64;
    word = filled == 0 ? 0 : field >> (width - filled);
  }
}

void signs(const std::int32_t* numbers, std::uint64_t* packed, std::size_t count) {
  const hn::CappedTag<std::int32_t, 8> tag;
  for (std::size_t at = 0; at < count; ++at, numbers += 64) {
    std::uint64_t word = 0;
    for (std::size_t lane = 0; lane < 64; lane += hn::Lanes(tag)) {
      std::uint8_t bits[8];
      hn::StoreMaskBits(tag, hn::Gt(hn::LoadU(tag, numbers + lane), hn::Zero(tag)), bits);
      word |= std::uint64_t{bits[0]} << lane;
    }
    packed[at] = word;
  }
}

// Swaps the bits of `low` that have kSpan set in their position with those of `high` that do not.
template <int kSpan, class Tag, class Vector>
HWY_INLINE void swap_bits(Tag tag, Vector& low, Vector& high) {
  const Vector mask = hn::Set(tag, UINT64_MAX / ((std::uint64_t{1} << kSpan) + 1));
  const Vector change = hn::And(hn::Xor(hn::ShiftRight<kSpan>(low), high), mask);
  high = hn::Xor(high, change);
  low = hn::Xor(low, hn::ShiftLeft<kSpan>(change));
}

// Three of the six rounds that transpose 64 rows of 64 bits, on eight rows kSpan apart.
template <int kSpan, class Tag>
HWY_INLINE void transpose_eight(Tag tag, const std::uint64_t* from, std::size_t from_step,
                                std::uint64_t* to, std::size_t to_step) {
  const auto load = [&](int row) HWY_ATTR { return hn::LoadU(tag, from + row * from_step); };
  auto r0 = load(0), r1 = load(1), r2 = load(2), r3 = load(3);
  auto r4 = load(4), r5 = load(5), r6 = load(6), r7 = load(7);
  swap_bits<4 * kSpan>(tag, r0, r4), swap_bits<4 * kSpan>(tag, r1, r5);
  swap_bits<4 * kSpan>(tag, r2, r6), swap_bits<4 * kSpan>(tag, r3, r7);
  swap_bits<2 * kSpan>(tag, r0, r2), swap_bits<2 * kSpan>(tag, r1, r3);
  swap_bits<2 * kSpan>(tag, r4, r6), swap_bits<2 * kSpan>(tag, r5, r7);
  swap_bits<kSpan>(tag, r0, r1), swap_bits<kSpan>(tag, r2, r3);
  swap_bits<kSpan>(tag, r4, r5), swap_bits<kSpan>(tag, r6, r7);
  const auto store = [&](auto row, int at) HWY_ATTR { hn::StoreU(row, tag, to + at * to_step); };
  store(r0, 0), store(r1, 1), store(r2, 2), store(r3, 3);
  store(r4, 4), store(r5, 5), store(r6, 6), store(r7, 7);
}

template <int kSpan>
HWY_INLINE void transpose_rows(const std::uint64_t* from, std::size_t from_step, std::uint64_t* to,
                               std::size_t to_step, std::size_t columns) {
  const hn::ScalableTag<std::uint64_t> wide;
  std::size_t at = 0;
  for (; at + hn::Lanes(wide) <= columns; at += hn::Lanes(wide)) {
    transpose_eight<kSpan>(wide, from + at, from_step, to + at, to_step);
  }
  for (const hn::CappedTag<std::uint64_t, 1> one; at < columns; ++at) {
    transpose_eight<kSpan>(one, from + at, from_step, to + at, to_step);
  }
}

void transpose(const std::uint64_t* words, std::size_t columns, int bits, std::uint64_t* rows,
               std::size_t pitch) {
  for (std::size_t row = 0; row < 8; ++row) {
    transpose_rows<8>(words + row * columns, 8 * columns, rows + row * pitch, 8 * pitch, columns);
  }
  for (int row = 0; row < bits; row += 8) {
    transpose_rows<1>(rows + row * pitch, pitch, rows + row * pitch, pitch, columns);
  }
}

void walsh(std::int64_t* entries, std::size_t count) {
  std::size_t span = 1;
  if (count >= 4) {
    for (std::int64_t* e = entries; e < entries + count; e += 4) {
      const std::int64_t a = e[0] + e[1], b = e[0] - e[1], c = e[2] + e[3], d = e[2] - e[3];
      e[0] = a + c, e[1] = b + d, e[2] = a - c, e[3] = b - d;
    }
    span = 4;
  }
  for (; span < count; span *= 2) {
    for (std::size_t start = 0; start < count; start += 2 * span) {
      std::int64_t* HWY_RESTRICT low = entries + start;
      std::int64_t* HWY_RESTRICT high = low + span;
      for (std::size_t at = 0; at < span; ++at) {
        const std::int64_t sum = low[at] + high[at];
        high[at] = low[at] - high[at];
        low[at] = sum;
      }
    }
  }
}

}  // namespace
}  // namespace rngaudit::battery::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::battery {

HWY_EXPORT(pack);
HWY_EXPORT(signs);
HWY_EXPORT(transpose);
HWY_EXPORT(walsh);

void pack_field(std::span<const std::uint64_t> words, int offset, int width,
                std::vector<std::uint64_t>& packed) {
  packed.resize(words.size() * width / 64);
  HWY_DYNAMIC_DISPATCH(pack)(words.data(), offset, width, packed.data(), packed.size());
}

void pack_signs(std::span<const std::int32_t> numbers, std::vector<std::uint64_t>& packed) {
  packed.resize(numbers.size() / 64);
  HWY_DYNAMIC_DISPATCH(signs)(numbers.data(), packed.data(), packed.size());
}

void BitPlanes::assign(std::span<const std::uint64_t> words, int bits) {
  columns_ = words.size() / 64;
  // Rows start on cache lines, and a pitch that is no power of two spreads them over the cache.
  pitch_ = (columns_ + kWrap + 7) / 8 * 8;
  words_.resize(64 * pitch_ + 8);
  first_ = -reinterpret_cast<std::uintptr_t>(words_.data()) % 64 / 8;
  std::uint64_t* rows = words_.data() + first_;
  HWY_DYNAMIC_DISPATCH(transpose)(words.data(), columns_, bits, rows, pitch_);
  for (std::uint64_t* row = rows; row < rows + bits * pitch_; row += pitch_) {
    for (std::size_t at = 0; at < kWrap; ++at) row[columns_ + at] = row[at];
  }
}

void walsh_transform(std::span<std::int64_t> entries) {
  HWY_DYNAMIC_DISPATCH(walsh)(entries.data(), entries.size());
}

}  // namespace rngaudit::battery
#endif
