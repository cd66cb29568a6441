#include "engines/builtin/modulus.hpp"

#include <algorithm>
#include <array>

namespace rngaudit::engines {
namespace {

std::array<mp_limb_t, 2> limbs_of(Uint128 value) {
  return {static_cast<mp_limb_t>(value), static_cast<mp_limb_t>(value >> 64)};
}

struct WideDivision {
  std::uint64_t quotient;  // Its low 64 bits.
  Uint128 remainder;
};

// (a x + c) / m in 256 bits. Requires m >= 2^64.
WideDivision divide_wide(Uint128 a, Uint128 x, Uint128 c, Uint128 m) {
  std::array<mp_limb_t, 4> sum{};
  std::array<mp_limb_t, 3> quotient{};
  std::array<mp_limb_t, 2> remainder{};
  mpn_mul_n(sum.data(), limbs_of(a).data(), limbs_of(x).data(), 2);
  mpn_add(sum.data(), sum.data(), 4, limbs_of(c).data(), 2);
  mpn_tdiv_qr(quotient.data(), remainder.data(), 0, sum.data(), 4, limbs_of(m).data(), 2);
  return {quotient[0], Uint128{remainder[1]} << 64 | remainder[0]};
}

}  // namespace

Uint128 WideRing::multiply_add(Word a, Word x, Word c) const {
  return divide_wide(a, x, c, m).remainder;
}

Uint128 Modulus::multiply_add(Uint128 a, Uint128 x, Uint128 c) const {
  return with_ring([&]<class Ring>(Ring ring) -> Uint128 {
    using Word = typename Ring::Word;
    return ring.multiply_add(static_cast<Word>(a), static_cast<Word>(x), static_cast<Word>(c));
  });
}

ResidueOutput::ResidueOutput(const Modulus& modulus, std::optional<int> bits, bool never_zero)
    : max_(modulus.max()) {
  const int width = bit_length(to_big(max_));
  if (!bits && width > 64) bits = 64;
  if (bits) {
    domain_ = Domain::of_bits(*bits);
    scaled_ = !modulus.is_power_of_two();
    shift_ = width - *bits;
  } else {
    // An odd word is no range, so the words of a power of two are judged as the words they are.
    low_ = never_zero && !modulus.is_power_of_two() ? 1 : 0;
    domain_ = Domain::of_range(low_, static_cast<Int128>(max_));
  }
}

std::uint64_t ResidueOutput::scale(Uint128 x) const {
  if (max_ >> 64 != 0) return divide_wide(x, domain_.size(), 0, max_ + 1).quotient;
  return static_cast<std::uint64_t>((x << domain_.bits()) / (max_ + 1));
}

std::optional<int> truncation(const EngineArguments& arguments, const BigInt& m) {
  if (!arguments.has("bits")) return {};
  return arguments.small("bits", 1, std::min(64, bit_length(m - 1)));
}

}  // namespace rngaudit::engines
