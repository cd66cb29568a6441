#include <algorithm>
#include <bit>
#include <cstring>

#include "battery/kernels/bit_counts.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/kernels/bit_counts_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::battery::HWY_NAMESPACE {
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

// Byte b of `sums` counts bit 8 * b + shift.
HWY_INLINE void add_byte_sums(Vector sums, int shift, int weight, BitCounts& counts) {
  const Tag tag;
  for (int byte = 0; byte < 8; ++byte) {
    const Vector part = hn::And(hn::ShiftRightSame(sums, 8 * byte), hn::Set(tag, 255));
    counts[8 * byte + shift] += weight * hn::GetLane(hn::SumOfLanes(tag, part));
  }
}

HWY_INLINE Vector load_unaligned(const std::uint8_t* bytes) {
#if HWY_TARGET == HWY_SCALAR
  std::uint64_t word;
  std::memcpy(&word, bytes, sizeof word);
  return hn::Set(Tag(), word);
#else
  return hn::BitCast(Tag(), hn::LoadU(hn::Repartition<std::uint8_t, Tag>(), bytes));
#endif
}

// Reads `size` bytes as words, at any alignment, with zeros after the last.
template <bool kDifference>
HWY_INLINE void count_by_position(const std::uint8_t* a, const std::uint8_t* b, std::size_t size,
                                  BitCounts& counts) {
  const Tag tag;
  const std::size_t count = size / 8;
  const std::size_t step = 16 * hn::Lanes(tag);
  const auto load = [&](std::size_t at) HWY_ATTR {
    const Vector first = load_unaligned(a + 8 * at);
    return kDifference ? hn::Xor(first, load_unaligned(b + 8 * at)) : first;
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
      Vector sums = hn::Zero(tag);
      for (std::size_t round = 0; round < rounds; ++round) {
        sums = hn::Add(sums, byte_bits(hn::Load(tag, carries + round * hn::Lanes(tag)), shift));
      }
      add_byte_sums(sums, shift, 16, counts);
    }
  }
  // The rest is padded to a round of its own, which costs far less than counting it bit by bit.
  HWY_ALIGN std::uint64_t rest[16 * hn::MaxLanes(Tag())] = {};
  auto* const rest_bytes = reinterpret_cast<std::uint8_t*>(rest);
  for (std::size_t byte = 8 * at; byte < size; ++byte) {
    rest_bytes[byte - 8 * at] = kDifference ? a[byte] ^ b[byte] : a[byte];
  }
  const auto load_rest = [&](std::size_t from) HWY_ATTR { return hn::Load(tag, rest + from); };
  const Vector sixteens = add_sixteen(load_rest, 0, ones, twos, fours, eights);
  for (int shift = 0; shift < 8; ++shift) {
    Vector sum = byte_bits(sixteens, shift);
    sum = hn::Add(hn::Add(sum, sum), byte_bits(eights, shift));
    sum = hn::Add(hn::Add(sum, sum), byte_bits(fours, shift));
    sum = hn::Add(hn::Add(sum, sum), byte_bits(twos, shift));
    add_byte_sums(hn::Add(hn::Add(sum, sum), byte_bits(ones, shift)), shift, 1, counts);
  }
}

void count_positions(const void* first, const void* second, std::size_t size, BitCounts& counts) {
  const auto* const a = static_cast<const std::uint8_t*>(first);
  if (second == nullptr) {
    count_by_position<false>(a, a, size, counts);
  } else {
    count_by_position<true>(a, static_cast<const std::uint8_t*>(second), size, counts);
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
    total = hn::Add(total, hn::PopulationCount(add_sixteen(load, at, ones, twos, fours, eights)));
  }
  total = hn::Add(hn::Add(total, total), hn::PopulationCount(eights));
  total = hn::Add(hn::Add(total, total), hn::PopulationCount(fours));
  total = hn::Add(hn::Add(total, total), hn::PopulationCount(twos));
  total = hn::Add(hn::Add(total, total), hn::PopulationCount(ones));
  std::uint64_t distance = hn::GetLane(hn::SumOfLanes(tag, total));
  for (; at < count; ++at) distance += std::popcount(a[at] ^ b[at]);
  return distance;
}

template <int kBits>
HWY_INLINE void balance_pieces(const std::uint64_t* HWY_RESTRICT words, std::size_t count,
                               std::int32_t* HWY_RESTRICT balances) {
  for (std::size_t at = 0; at < count; ++at) {
    for (int shift = 0; shift < 64; shift += kBits) {
      const std::uint64_t piece = words[at] >> shift & UINT64_MAX >> (64 - kBits);
      *balances++ = 4 * __builtin_popcountll(piece) - 2 * kBits + static_cast<int>(piece & 1);
    }
  }
}

void balance(const std::uint64_t* words, std::size_t count, int bits, std::int32_t* balances) {
  if (bits == 8) return balance_pieces<8>(words, count, balances);
  if (bits == 16) return balance_pieces<16>(words, count, balances);
  if (bits == 32) return balance_pieces<32>(words, count, balances);
  balance_pieces<64>(words, count, balances);
}

}  // namespace
}  // namespace rngaudit::battery::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::battery {

HWY_EXPORT(count_positions);
HWY_EXPORT(count_distance);
HWY_EXPORT(balance);

void add_set_bits(std::span<const std::uint64_t> words, BitCounts& counts) {
  HWY_DYNAMIC_DISPATCH(count_positions)(words.data(), nullptr, words.size_bytes(), counts);
}

void add_differing_bits(std::span<const std::uint64_t> a, std::span<const std::uint64_t> b,
                        BitCounts& counts) {
  HWY_DYNAMIC_DISPATCH(count_positions)(a.data(), b.data(), a.size_bytes(), counts);
}

namespace {

// Several narrow values share a word, so each of their bits has several of its positions.
void add_by_value(const std::byte* first, const std::byte* second, std::size_t size,
                  std::size_t value_bytes, BitCounts& counts) {
  BitCounts by_word{};
  HWY_DYNAMIC_DISPATCH(count_positions)(first, second, size, by_word);
  for (std::size_t bit = 0; bit < 64; ++bit) counts[bit & (8 * value_bytes - 1)] += by_word[bit];
}

}  // namespace

void add_set_bits(std::span<const std::byte> bytes, std::size_t value_bytes, BitCounts& counts) {
  add_by_value(bytes.data(), nullptr, bytes.size(), value_bytes, counts);
}

void add_changed_bits(std::span<const std::byte> bytes, std::size_t value_bytes,
                      BitCounts& counts) {
  if (bytes.empty()) return;
  add_by_value(bytes.data(), bytes.data() + value_bytes, bytes.size() - value_bytes, value_bytes,
               counts);
}

std::uint64_t hamming_distance(const std::uint64_t* a, const std::uint64_t* b, std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(count_distance)(a, b, count);
}

void append_balances(std::span<const std::uint64_t> words, int piece_bits,
                     std::vector<std::int32_t>& balances) {
  const std::size_t before = balances.size();
  balances.resize(before + words.size() * 64 / piece_bits);
  HWY_DYNAMIC_DISPATCH(balance)(words.data(), words.size(), piece_bits, balances.data() + before);
}

}  // namespace rngaudit::battery
#endif
