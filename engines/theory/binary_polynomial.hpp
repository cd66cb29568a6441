#pragma once

#include <cstdint>
#include <vector>

#include "support/big_int.hpp"

namespace rngaudit::engines {

// A polynomial in z over GF(2).
class BinaryPolynomial {
 public:
  BinaryPolynomial() = default;
  // The sum of z^e over the exponents.
  explicit BinaryPolynomial(const std::vector<int>& exponents);

  // The polynomial of the shortest recurrence that gives this bit of each word, by Berlekamp and
  // Massey. It is the sequence's own if there are twice as many words as its degree.
  static BinaryPolynomial minimal(const std::vector<std::uint64_t>& words, int bit);

  int degree() const;  // -1 for zero.
  bool coefficient(int exponent) const;
  std::vector<int> exponents() const;  // Rising.

  // z^exponent modulo this polynomial, whose degree must be positive.
  BinaryPolynomial power_of_z(const BigInt& exponent) const;

  bool operator==(const BinaryPolynomial& other) const { return exponents() == other.exponents(); }

 private:
  void add_shifted(const BinaryPolynomial& other, int shift);
  void add_word(std::uint64_t word, int shift);
  std::uint64_t word_at(int exponent) const;
  void square_and_shift(int shift);
  void reduce(const std::vector<int>& modulus_exponents);

  std::vector<std::uint64_t> words_;
};

}  // namespace rngaudit::engines
