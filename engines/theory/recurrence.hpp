#pragma once

#include <functional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "support/big_int.hpp"

// The mathematics of a seeded engine, as plain data for the theory to work on.
namespace rngaudit::engines::recurrence {

// x = (a x + c) mod m.
struct Congruential {
  BigInt a, c, m, x;
  bool scrambled = false;  // The output is not the state's top bits, and hides its lattice.
};

// x[n] = (a[0] x[n-1] + ... + a[k-1] x[n-k]) mod m.
struct MultipleRecursive {
  std::vector<BigInt> a;
  BigInt m;
  std::vector<BigInt> x;  // Newest first.
};

// Generators that run side by side, and whose fractions x / m are added or subtracted.
struct Combined {
  std::vector<MultipleRecursive> parts;
};

// s = a[0] x[n-1] + ... + a[k-1] x[n-k] + carry; x[n] = s mod base; carry = s div base.
struct MultiplyWithCarry {
  std::vector<BigInt> a;
  BigInt base;
  std::vector<BigInt> x;  // Newest first.
  BigInt carry;
};

// Generators that run side by side. The first gives the output's top bits.
struct ConcatenatedCarry {
  std::vector<MultiplyWithCarry> parts;
};

// x[n] = x[n-s] - x[n-r] - borrow mod 2^bits, keeping the first `kept` values of each `block`.
struct SubtractWithBorrow {
  int bits = 0, r = 0, s = 0, block = 0, kept = 0;
};

// A linear map over GF(2) on `state_bits` bits.
struct ShiftRegister {
  int state_bits = 0;
  // Over 2 * state_bits steps, a word that is linear in the state: all of it, if it fits.
  std::vector<std::uint64_t> words;
};

// x[n] = x[n-r] op x[n-s] mod 2^bits.
struct LaggedFibonacci {
  enum class Operation { kSubtract, kAdd, kXor, kMultiply };
  int r = 0, s = 0, bits = 0;
  Operation operation = Operation::kAdd;
};

// A map with no algebra to it: its tail and cycle are found by running it.
struct Iterated {
  std::string formula;
  using State = std::pair<Uint128, Uint128>;  // The newest value, and the one before if it counts.
  State start;
  std::function<State(State)> step;
  BigInt states;
};

// What the design itself guarantees.
struct Stated {
  BigInt period;  // 0 when it is unknown, or there is none.
  std::string reason;
};

}  // namespace rngaudit::engines::recurrence

namespace rngaudit::engines {

using Recurrence =
    std::variant<recurrence::Stated, recurrence::Congruential, recurrence::MultipleRecursive,
                 recurrence::Combined, recurrence::MultiplyWithCarry, recurrence::ConcatenatedCarry,
                 recurrence::SubtractWithBorrow, recurrence::ShiftRegister,
                 recurrence::LaggedFibonacci, recurrence::Iterated>;

}  // namespace rngaudit::engines
