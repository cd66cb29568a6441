#pragma once

#include <cstdint>
#include <optional>

#include "engines/builtin/arguments.hpp"
#include "engines/domain.hpp"
#include "support/big_int.hpp"

namespace rngaudit::engines {

// Each of these computes (a x + c) mod m for operands below m, in the narrowest Word that serves.
template <class Unsigned>
struct PowerOfTwoRing {
  using Word = Unsigned;
  Word mask;
  Word multiply_add(Word a, Word x, Word c) const { return (a * x + c) & mask; }
};

// m < 2^32, by Barrett's reduction: the estimated quotient is at most 1 too small.
struct NarrowRing {
  using Word = std::uint64_t;
  Word m;
  Word reciprocal = UINT64_MAX / m;
  Word multiply_add(Word a, Word x, Word c) const {
    const Word sum = a * x + c;
    const Word rest = sum - static_cast<Word>(Uint128{sum} * reciprocal >> 64) * m;
    return rest >= m ? rest - m : rest;
  }
};

// m < 2^64.
struct WordRing {
  using Word = std::uint64_t;
  Word m;
  Word multiply_add(Word a, Word x, Word c) const {
    return static_cast<Word>((Uint128{a} * x + c) % m);
  }
};

// 2^64 < m < 2^128.
struct WideRing {
  using Word = Uint128;
  Word m;
  Word multiply_add(Word a, Word x, Word c) const;
};

// A modulus from 2 to 2^128.
class Modulus {
 public:
  explicit Modulus(const BigInt& m) : max_(to_uint128(m - 1)) {}

  BigInt value() const { return to_big(max_) + 1; }
  Uint128 max() const { return max_; }
  bool is_power_of_two() const { return (max_ & (max_ + 1)) == 0; }

  // Calls `use` with the fastest ring for this modulus.
  template <class Use>
  auto with_ring(Use use) const {
    const auto low = static_cast<std::uint64_t>(max_);
    if (is_power_of_two()) {
      return low == max_ ? use(PowerOfTwoRing<std::uint64_t>{low})
                         : use(PowerOfTwoRing<Uint128>{max_});
    }
    if (max_ < UINT32_MAX) return use(NarrowRing{low + 1});
    return low == max_ ? use(WordRing{low + 1}) : use(WideRing{max_ + 1});
  }

  // For set-up and slow paths.
  Uint128 multiply_add(Uint128 a, Uint128 x, Uint128 c) const;

 private:
  Uint128 max_;
};

// Turns a residue x into a value: x itself, or the top bits of the fraction x / m.
class ResidueOutput {
 public:
  // Residues of over 64 bits are cut to 64 unless `bits` says less. `never_zero` narrows the range.
  ResidueOutput(const Modulus& modulus, std::optional<int> bits, bool never_zero);

  const Domain& domain() const { return domain_; }

  template <class Word>
  std::uint64_t offset(Word x) const {
    return scaled_ ? scale(x) : static_cast<std::uint64_t>(x >> shift_) - low_;
  }

 private:
  std::uint64_t scale(Uint128 x) const;

  Uint128 max_;
  Domain domain_;
  bool scaled_ = false;
  int shift_ = 0;
  std::uint64_t low_ = 0;
};

// The parameter `bits` of a family with the modulus m.
std::optional<int> truncation(const EngineArguments& arguments, const BigInt& m);

}  // namespace rngaudit::engines
