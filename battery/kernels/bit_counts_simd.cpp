#include <algorithm>
#include <bit>

#include "battery/kernels/bit_counts.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/kernels/bit_counts_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<std::uint64_t>;
using Vector = hn::Vec<Tag>;

// Adds three bits in every position: `sum` keeps the low bit, and the carry is returned.
HWY_INLINE Vector add_bits(Vector& sum, Vector a, Vector b) {
  const Vector either = hn::Xor(a, b);
  const Vector carry = hn::OrAnd(hn::And(a, b), either, sum);
  sum = hn::Xor(sum, either);
  return carry;
}

// Harley and Seal's adder tree: takes 16 vectors into four binary digits, and returns the carry.
template <class Load>
HWY_INLINE Vector add_sixteen(const Load& load, std::size_t at, Vector& ones, Vector& twos,
                              Vector& fours, Vector& eights) {
  const std::size_t lanes = hn::Lanes(Tag());
  const auto four = [&](std::size_t from) HWY_ATTR {
    const Vector first = add_bits(ones, load(from), load(from + lanes));
    return add_bits(twos, first, add_bits(ones, load(from + 2 * lanes), load(from + 3 * lanes)));
  };
  const auto eight = [&](std::size_t from) HWY_ATTR {
    const Vector first = four(from);
    return add_bits(fours, first, four(from + 4 * lanes));
  };
  const Vector first = eight(at);
  return add_bits(eights, first, eight(at + 8 * lanes));
}

// Byte b of `tallies` counts bit 8 * b + shift.
HWY_INLINE void add_tallies(Vector tallies, int shift, int weight, BitCounts& counts) {
  const Tag tag;
  for (int byte = 0; byte < 8; ++byte) {
    const Vector part = hn::And(hn::ShiftRightSame(tallies, 8 * byte), hn::Set(tag, 255));
    counts[8 * byte + shift] += weight * hn::GetLane(hn::SumOfLanes(tag, part));
  }
}

template <bool kDifference>
HWY_INLINE void count_by_position(const std::uint64_t* a, const std::uint64_t* b, std::size_t count,
                                  BitCounts& counts) {
  const Tag tag;
  const std::size_t step = 16 * hn::Lanes(tag);
  const auto load = [&](std::size_t at) HWY_ATTR {
    return kDifference ? hn::Xor(hn::LoadU(tag, a + at), hn::LoadU(tag, b + at))
                       : hn::LoadU(tag, a + at);
  };
  const auto byte_bits = [&](Vector bits, int shift) HWY_ATTR {
    return hn::And(hn::ShiftRightSame(bits, shift), hn::Set(tag, 0x0101010101010101));
  };
  Vector ones = hn::Zero(tag), twos = ones, fours = ones, eights = ones;
  constexpr std::size_t kMostInByte = 255;
  HWY_ALIGN std::uint64_t carries[kMostInByte * hn::MaxLanes(Tag())];
  std::size_t at = 0;
  while (at + step <= count) {
    const std::size_t rounds = std::min(kMostInByte, (count - at) / step);
    for (std::size_t round = 0; round < rounds; ++round, at += step) {
      hn::Store(add_sixteen(load, at, ones, twos, fours, eights), tag,
                carries + round * hn::Lanes(tag));
    }
    for (int shift = 0; shift < 8; ++shift) {
      Vector tallies = hn::Zero(tag);
      for (std::size_t round = 0; round < rounds; ++round) {
        tallies = tallies + byte_bits(hn::Load(tag, carries + round * hn::Lanes(tag)), shift);
      }
      add_tallies(tallies, shift, 16, counts);
    }
  }
  for (int shift = 0; shift < 8; ++shift) {
    const Vector low = byte_bits(ones, shift) + hn::ShiftLeft<1>(byte_bits(twos, shift));
    const Vector high = byte_bits(fours, shift) + hn::ShiftLeft<1>(byte_bits(eights, shift));
    add_tallies(low + hn::ShiftLeft<2>(high), shift, 1, counts);
  }
  for (; at < count; ++at) {
    const std::uint64_t word = kDifference ? a[at] ^ b[at] : a[at];
    for (int bit = 0; bit < 64; ++bit) counts[bit] += word >> bit & 1;
  }
}

void count_positions(const std::uint64_t* a, const std::uint64_t* b, std::size_t count,
                     BitCounts& counts) {
  if (b == nullptr) {
    count_by_position<false>(a, a, count, counts);
  } else {
    count_by_position<true>(a, b, count, counts);
  }
}

std::uint64_t count_distance(const std::uint64_t* a, const std::uint64_t* b, std::size_t count) {
  const Tag tag;
  const std::size_t step = 16 * hn::Lanes(tag);
  const auto load = [&](std::size_t at) HWY_ATTR {
    return hn::Xor(hn::LoadU(tag, a + at), hn::LoadU(tag, b + at));
  };
  Vector ones = hn::Zero(tag), twos = ones, fours = ones, eights = ones, total = ones;
  std::size_t at = 0;
  for (; at + step <= count; at += step) {
    total = total + hn::PopulationCount(add_sixteen(load, at, ones, twos, fours, eights));
  }
  total = total + total + hn::PopulationCount(eights);
  total = total + total + hn::PopulationCount(fours);
  total = total + total + hn::PopulationCount(twos);
  total = total + total + hn::PopulationCount(ones);
  std::uint64_t distance = hn::GetLane(hn::SumOfLanes(tag, total));
  for (; at < count; ++at) distance += std::popcount(a[at] ^ b[at]);
  return distance;
}

void count_weights(const std::uint64_t* HWY_RESTRICT words, std::size_t count, std::uint64_t mask,
                   std::uint8_t* HWY_RESTRICT weights) {
  for (std::size_t at = 0; at < count; ++at) {
    weights[at] = static_cast<std::uint8_t>(__builtin_popcountll(words[at] & mask));
  }
}

}  // namespace
}  // namespace rngaudit::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit {

HWY_EXPORT(count_positions);
HWY_EXPORT(count_distance);
HWY_EXPORT(count_weights);

void add_set_bits(std::span<const std::uint64_t> words, BitCounts& counts) {
  HWY_DYNAMIC_DISPATCH(count_positions)(words.data(), nullptr, words.size(), counts);
}

void add_differing_bits(std::span<const std::uint64_t> a, std::span<const std::uint64_t> b,
                        BitCounts& counts) {
  HWY_DYNAMIC_DISPATCH(count_positions)(a.data(), b.data(), a.size(), counts);
}

std::uint64_t hamming_distance(const std::uint64_t* a, const std::uint64_t* b, std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(count_distance)(a, b, count);
}

void hamming_weights(std::span<const std::uint64_t> words, std::uint64_t mask,
                     std::span<std::uint8_t> weights) {
  HWY_DYNAMIC_DISPATCH(count_weights)(words.data(), words.size(), mask, weights.data());
}

}  // namespace rngaudit
#endif
