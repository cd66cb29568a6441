#include <random>

#include "engines/builtin/twister_block.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/builtin/twister_block_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::engines::HWY_NAMESPACE {
namespace {

template <class Standard, class Word>
HWY_INLINE Word twisted(Word word, Word next, Word far) {
  constexpr Word kLow = (Word{1} << Standard::mask_bits) - 1;
  const Word joined = (word & ~kLow) | (next & kLow);
  return far ^ joined >> 1 ^ (-(joined & 1) & Word{Standard::xor_mask});
}

template <class Standard, class Word>
HWY_INLINE Word tempered(Word word) {
  word ^= word >> Standard::tempering_u & Word{Standard::tempering_d};
  word ^= word << Standard::tempering_s & Word{Standard::tempering_b};
  word ^= word << Standard::tempering_t & Word{Standard::tempering_c};
  return word ^ word >> Standard::tempering_l;
}

// Plain loops without branches, which the compiler vectorises for each instruction set.
template <class Standard, class Word>
HWY_INLINE void twist_and_temper(Word* HWY_RESTRICT x, Word* HWY_RESTRICT words) {
  constexpr std::size_t kSize = Standard::state_size, kShift = Standard::shift_size;
  for (std::size_t i = 0; i < kSize - kShift; ++i)
    x[i] = twisted<Standard>(x[i], x[i + 1], x[i + kShift]);
  for (std::size_t i = kSize - kShift; i < kSize - 1; ++i)
    x[i] = twisted<Standard>(x[i], x[i + 1], x[i + kShift - kSize]);
  x[kSize - 1] = twisted<Standard>(x[kSize - 1], x[0], x[kShift - 1]);
  for (std::size_t i = 0; i < kSize; ++i) words[i] = tempered<Standard>(x[i]);
}

void twist_32(std::uint32_t* state, std::uint32_t* words) {
  twist_and_temper<std::mt19937>(state, words);
}

void twist_64(std::uint64_t* state, std::uint64_t* words) {
  twist_and_temper<std::mt19937_64>(state, words);
}

}  // namespace
}  // namespace rngaudit::engines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::engines {

HWY_EXPORT(twist_32);
HWY_EXPORT(twist_64);

void twister_block(std::array<std::uint32_t, 624>& state, std::array<std::uint32_t, 624>& words) {
  HWY_DYNAMIC_DISPATCH(twist_32)(state.data(), words.data());
}

void twister_block(std::array<std::uint64_t, 312>& state, std::array<std::uint64_t, 312>& words) {
  HWY_DYNAMIC_DISPATCH(twist_64)(state.data(), words.data());
}

}  // namespace rngaudit::engines
#endif
