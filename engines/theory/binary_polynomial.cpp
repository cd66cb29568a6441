#include "engines/theory/binary_polynomial.hpp"

#include <algorithm>
#include <bit>

namespace rngaudit::engines {
namespace {

// Moves bit i of the low half to bit 2i.
std::uint64_t spread_bits(std::uint64_t word) {
  word &= UINT32_MAX;
  word = (word | word << 16) & 0x0000ffff0000ffff;
  word = (word | word << 8) & 0x00ff00ff00ff00ff;
  word = (word | word << 4) & 0x0f0f0f0f0f0f0f0f;
  word = (word | word << 2) & 0x3333333333333333;
  return (word | word << 1) & 0x5555555555555555;
}

}  // namespace

BinaryPolynomial::BinaryPolynomial(const std::vector<int>& exponents) {
  for (const int exponent : exponents) add_word(1, exponent);
}

BinaryPolynomial BinaryPolynomial::minimal(const std::vector<std::uint64_t>& words, int bit) {
  const int count = static_cast<int>(words.size());
  BinaryPolynomial reversed;
  for (int n = 0; n < count; ++n) reversed.add_word(words[n] >> bit & 1, count - 1 - n);
  BinaryPolynomial connection({0}), before({0});
  int length = 0, gap = 1;
  for (int n = 0; n < count; ++n, ++gap) {
    std::uint64_t sum = 0;
    for (int i = 0; i <= length; i += 64) {
      sum ^= connection.word_at(i) & reversed.word_at(count - 1 - n + i);
    }
    if (std::popcount(sum) % 2 == 0) continue;
    BinaryPolynomial old = connection;
    connection.add_shifted(before, gap);
    if (2 * length <= n) {
      length = n + 1 - length;
      before = std::move(old);
      gap = 0;
    }
  }
  std::vector<int> exponents = connection.exponents();
  for (int& exponent : exponents) exponent = length - exponent;
  return BinaryPolynomial(exponents);
}

int BinaryPolynomial::degree() const {
  for (int i = static_cast<int>(words_.size()) - 1; i >= 0; --i) {
    if (words_[i] != 0) return 64 * i + 63 - std::countl_zero(words_[i]);
  }
  return -1;
}

bool BinaryPolynomial::coefficient(int exponent) const { return (word_at(exponent) & 1) != 0; }

std::vector<int> BinaryPolynomial::exponents() const {
  std::vector<int> found;
  for (int exponent = 0, top = degree(); exponent <= top; ++exponent) {
    if (coefficient(exponent)) found.push_back(exponent);
  }
  return found;
}

BinaryPolynomial BinaryPolynomial::power_of_z(const BigInt& exponent) const {
  const std::vector<int> terms = exponents();
  BinaryPolynomial result({0});
  for (int bit = bit_length(exponent) - 1; bit >= 0; --bit) {
    result.square_and_shift(mpz_tstbit(exponent.get_mpz_t(), bit));
    result.reduce(terms);
  }
  return result;
}

void BinaryPolynomial::add_shifted(const BinaryPolynomial& other, int shift) {
  const std::size_t count = (other.degree() + 64) / 64, first = shift / 64;
  if (count == 0) return;
  words_.resize(std::max(words_.size(), first + count + 1));
  const int up = shift % 64;
  const std::uint64_t* const from = other.words_.data();
  std::uint64_t* const to = words_.data() + first;
  to[0] ^= from[0] << up;
  for (std::size_t i = 1; i < count; ++i) to[i] ^= from[i] << up | from[i - 1] >> 1 >> (63 - up);
  to[count] ^= from[count - 1] >> 1 >> (63 - up);
}

void BinaryPolynomial::add_word(std::uint64_t word, int shift) {
  const std::size_t index = shift / 64;
  if (words_.size() < index + 2) words_.resize(index + 2);
  words_[index] ^= word << shift % 64;
  words_[index + 1] ^= word >> 1 >> (63 - shift % 64);
}

std::uint64_t BinaryPolynomial::word_at(int exponent) const {
  const auto word = [&](std::size_t index) { return index < words_.size() ? words_[index] : 0; };
  const int down = exponent % 64;
  return word(exponent / 64) >> down | word(exponent / 64 + 1) << 1 << (63 - down);
}

void BinaryPolynomial::square_and_shift(int shift) {
  const std::size_t count = (degree() + 64) / 64;
  words_.resize(2 * count);
  for (std::size_t i = count; i-- > 0;) {
    words_[2 * i + 1] = spread_bits(words_[i] >> 32) << shift;
    words_[2 * i] = spread_bits(words_[i]) << shift;
  }
}

// Generators have sparse polynomials, whose second term lies far below the first. As many top bits
// as that gap can be cancelled at once, by adding them in at each term.
void BinaryPolynomial::reduce(const std::vector<int>& modulus_exponents) {
  const int top = modulus_exponents.back();
  const int gap = modulus_exponents.size() > 1 ? top - modulus_exponents.rbegin()[1] : top;
  BinaryPolynomial head;
  for (int high = degree(); high >= top; high = degree()) {
    const int low = std::max(top, high - gap + 1);
    head.words_.clear();
    for (int exponent = low; exponent <= high; exponent += 64) {
      head.words_.push_back(word_at(exponent));
    }
    for (const int exponent : modulus_exponents) add_shifted(head, low - top + exponent);
    words_.resize(low / 64 + 1);
  }
}

}  // namespace rngaudit::engines
