#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engines/rows/row_shape.hpp"
#include "input/rows/token_alphabets.hpp"
#include "support/note.hpp"

namespace rngaudit::input {

// Tokens that each spell one number of some bits in another base, as short UUIDs do. Their first
// digits cannot be uniform, so they are tested by the number's hexadecimal digits.
struct TokenNumber {
  using Limbs = std::vector<std::uint64_t>;  // The lowest first.

  // Some bits of the number, within one hexadecimal digit.
  struct Field {
    std::size_t shift = 0;
    std::size_t bits = 4;
  };

  // Fixed text around the digits.
  std::string prefix;
  std::string suffix;

  std::size_t base = 0;
  std::array<std::int8_t, 256> digit_values{};  // -1 for a character that is no digit.
  std::size_t digits = 0;                       // 0 when leading zeros are not written.
  bool is_reversed = false;                     // The lowest digit comes first.

  std::size_t bits = 0;
  std::size_t time_bits = 0;  // At the top, and not tested.
  int uuid_version = 0;       // 0 if it is no UUID.

  // False if the token is no such number.
  bool parse(std::string_view token, Limbs& number) const;

  // The bits that should be random, from the top.
  std::vector<Field> random_fields() const;

  engines::RowShape shape() const;
  std::vector<Note> notes() const;

  static engines::Item value_of(const Limbs& number, Field field) {
    return static_cast<engines::Item>(number[field.shift / 64] >> field.shift % 64 &
                                      ((1U << field.bits) - 1));
  }
};

// Where the tokens of a sample vary.
struct TokenSpan {
  std::string longest;     // A token of the full length, with the right fixed characters.
  std::size_t prefix = 0;  // How many characters at either end never vary.
  std::size_t suffix = 0;
  bool is_ragged = false;
};

// Absent unless chance can hardly explain how well such a number suits the tokens. They must be in
// their order, and nearly all different.
std::optional<TokenNumber> find_token_number(std::span<const std::string_view> tokens,
                                             const TokenSpan& span, const TokenAlphabet& alphabet);

}  // namespace rngaudit::input
