#include "engines/builtin/counter_blocks.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/builtin/counter_blocks_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::engines::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Each lane works on a block of its own.
using BlockLanes = hn::CappedTag<std::uint32_t, 16>;
using BlockWord = hn::Vec<BlockLanes>;

std::uint32_t word_of(Uint128 value, int index) {
  return static_cast<std::uint32_t>(value >> 32 * index);
}

template <int kBits>
HWY_INLINE void add_xor_rotate(BlockWord& sum, BlockWord term, BlockWord& mixed) {
  sum = hn::Add(sum, term);
  mixed = hn::RotateRight<32 - kBits>(hn::Xor(mixed, sum));
}

HWY_INLINE void quarter_round(BlockWord& a, BlockWord& b, BlockWord& c, BlockWord& d) {
  add_xor_rotate<16>(a, b, d);
  add_xor_rotate<12>(c, d, b);
  add_xor_rotate<8>(a, b, d);
  add_xor_rotate<7>(c, d, b);
}

void chacha_lanes(Uint128 key, Uint128 counter, int rounds, CounterBatch& words) {
  const BlockLanes tag;
  std::array<std::uint32_t, 16> start = {0x61707865, 0x3320646e, 0x79622d32, 0x6b206574};
  for (int i = 0; i < 4; ++i) {
    start[4 + i] = word_of(key, i);
    start[12 + i] = word_of(counter, i);
  }
  HWY_ALIGN CounterBatch by_word;
  for (std::uint32_t block = 0; block < 16; block += static_cast<std::uint32_t>(hn::Lanes(tag))) {
    // Separate variables, since scalable vectors cannot be put in an array.
    const auto input = [&](int i) HWY_ATTR {
      return i == 12 ? hn::Iota(tag, start[i] + block) : hn::Set(tag, start[i]);
    };
    BlockWord x0 = input(0), x1 = input(1), x2 = input(2), x3 = input(3), x4 = input(4),
              x5 = input(5), x6 = input(6), x7 = input(7), x8 = input(8), x9 = input(9),
              x10 = input(10), x11 = input(11), x12 = input(12), x13 = input(13), x14 = input(14),
              x15 = input(15);
    for (int round = 0; round < rounds; round += 2) {
      quarter_round(x0, x4, x8, x12);
      quarter_round(x1, x5, x9, x13);
      quarter_round(x2, x6, x10, x14);
      quarter_round(x3, x7, x11, x15);
      quarter_round(x0, x5, x10, x15);
      quarter_round(x1, x6, x11, x12);
      quarter_round(x2, x7, x8, x13);
      quarter_round(x3, x4, x9, x14);
    }
    const auto output = [&](int i, BlockWord a, BlockWord b, BlockWord c, BlockWord d) HWY_ATTR {
      hn::StoreInterleaved4(hn::Add(a, input(i)), hn::Add(b, input(i + 1)),
                            hn::Add(c, input(i + 2)), hn::Add(d, input(i + 3)), tag,
                            &by_word[16 * i + 4 * block]);
    };
    output(0, x0, x1, x2, x3);
    output(4, x4, x5, x6, x7);
    output(8, x8, x9, x10, x11);
    output(12, x12, x13, x14, x15);
  }
  for (int block = 0; block < 16; ++block) {
    for (int i = 0; i < 16; i += 4) {
      hwy::CopyBytes<16>(&by_word[16 * i + 4 * block], &words[16 * block + i]);
    }
  }
}

// Plain loops over the blocks, which the compiler widens for each instruction set.
void philox_lanes(Uint128 key, Uint128 counter, int rounds, CounterBatch& words) {
  constexpr std::uint32_t kBlocks = 64;
  std::array<std::array<std::uint32_t, kBlocks>, 4> x;
  for (int i = 0; i < 4; ++i) x[i].fill(word_of(counter, i));
  for (std::uint32_t block = 0; block < kBlocks; ++block) x[0][block] += block;
  std::uint32_t key0 = word_of(key, 0), key1 = word_of(key, 1);
  for (int round = 0; round < rounds; ++round, key0 += 0x9e3779b9, key1 += 0xbb67ae85) {
    for (std::uint32_t block = 0; block < kBlocks; ++block) {
      const std::uint64_t first = std::uint64_t{0xd2511f53} * x[0][block];
      const std::uint64_t second = std::uint64_t{0xcd9e8d57} * x[2][block];
      x[0][block] = static_cast<std::uint32_t>(second >> 32) ^ x[1][block] ^ key0;
      x[1][block] = static_cast<std::uint32_t>(second);
      x[2][block] = static_cast<std::uint32_t>(first >> 32) ^ x[3][block] ^ key1;
      x[3][block] = static_cast<std::uint32_t>(first);
    }
  }
  for (std::size_t block = 0; block < kBlocks; ++block) {
    for (std::size_t i = 0; i < 4; ++i) words[4 * block + i] = x[i][block];
  }
}

}  // namespace
}  // namespace rngaudit::engines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::engines {

HWY_EXPORT(chacha_lanes);
HWY_EXPORT(philox_lanes);

void chacha_blocks(Uint128 key, Uint128 counter, int rounds, CounterBatch& words) {
  HWY_DYNAMIC_DISPATCH(chacha_lanes)(key, counter, rounds, words);
}

void philox_blocks(Uint128 key, Uint128 counter, int rounds, CounterBatch& words) {
  HWY_DYNAMIC_DISPATCH(philox_lanes)(key, counter, rounds, words);
}

}  // namespace rngaudit::engines
#endif
