#include "input/rows/token_number.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "engines/note_kinds.hpp"
#include "input/text/lines.hpp"
#include "support/int128.hpp"

namespace rngaudit::input {
namespace {

using TokenSample = std::span<const std::string_view>;

constexpr std::size_t kFewestNumberBits = 31;
constexpr std::size_t kMostNumberDigits = 160;  // So that a double holds the number.

// Where RFC 9562 has a UUID's version, and the two fixed bits of its variant.
constexpr TokenNumber::Field kUuidVersion{76, 4};
constexpr TokenNumber::Field kUuidVariant{62, 2};

// Libraries put the figures, the capitals and the small letters in any order, and the rest last.
std::vector<std::string> digit_orders(const TokenAlphabet& alphabet) {
  std::string given;
  std::array<std::string, 4> classes;
  for (const std::string& letter : alphabet.letters) {
    given += letter[0];
    classes[is_digit(letter[0])     ? 0
            : !is_letter(letter[0]) ? 3
            : letter[0] < 'a'       ? 1
                                    : 2] += letter;
  }
  std::vector<std::string> orders = {given};
  std::array<std::size_t, 3> turn = {0, 1, 2};
  do {
    std::string order = classes[turn[0]] + classes[turn[1]] + classes[turn[2]] + classes[3];
    if (std::ranges::count(orders, order) == 0) orders.push_back(std::move(order));
  } while (std::ranges::next_permutation(turn).found);
  return orders;
}

TokenNumber spelt_in(const std::string& order, bool is_reversed) {
  TokenNumber form{.base = order.size(), .is_reversed = is_reversed};
  form.digit_values.fill(-1);
  for (std::size_t value = 0; value < order.size(); ++value)
    form.digit_values[static_cast<unsigned char>(order[value])] = static_cast<std::int8_t>(value);
  return form;
}

// Hands over the token's digits, the highest first. False if it has something else.
template <class Take>
bool for_each_token_digit(const TokenNumber& form, std::string_view token, const Take& take) {
  if (!token.starts_with(form.prefix)) return false;
  token.remove_prefix(form.prefix.size());
  if (!token.ends_with(form.suffix)) return false;
  token.remove_suffix(form.suffix.size());
  if (token.empty() || (form.digits != 0 && token.size() != form.digits)) return false;
  for (std::size_t at = 0; at < token.size(); ++at) {
    const char letter = token[form.is_reversed ? token.size() - 1 - at : at];
    const std::int8_t digit = form.digit_values[static_cast<unsigned char>(letter)];
    if (digit < 0) return false;
    take(static_cast<std::uint8_t>(digit));
  }
  return true;
}

// A damaged token or two do not change the form: they are errors, to be shown with their lines.
bool are_nearly_all_read(std::size_t read, std::size_t tokens) {
  return tokens - read <= (tokens >= 20 ? 2 : 0);
}

// Whether the values reach both ends of the range, lie around its middle, and are seldom tiny.
// Tokens of several lengths do not, nor do those whose first character has an alphabet of its own.
// Uniform values miss each of these bounds less than once in 400,000 samples.
bool fill_their_range(const std::vector<double>& values, double range) {
  const auto count = static_cast<double>(values.size());
  const auto [least, most] = std::ranges::minmax(values);
  double lean = 0;   // Those in the upper half, less those in the lower.
  double depth = 0;  // A sum of standard exponentials.
  for (const double value : values) {
    lean += 2 * value < range ? -1 : 1;
    depth += std::log(range / (value + 1));
  }
  const double spread = 5 * std::sqrt(count);
  return std::max(least, range - most) <= 13 * range / count && std::abs(lean) <= spread &&
         depth <= count + spread + 8;
}

// Uniform numbers below 2^k are told from uniform digits by what never comes: the numbers from 2^k
// on, or a leading zero. Any finer flaw is left to the tests, which see every bit.
std::optional<TokenNumber> as_uniform_number(TokenNumber form, TokenSample tokens,
                                             const TokenSpan& span) {
  const std::size_t length = span.longest.size() - span.prefix - span.suffix;
  if (length > kMostNumberDigits) return {};
  form.prefix = span.longest.substr(0, span.prefix);
  form.suffix = span.longest.substr(span.longest.size() - span.suffix);
  const auto base = static_cast<double>(form.base);
  const double spelt_bits = static_cast<double>(length) * std::log2(base);
  const double ceiling = std::exp2(std::floor(spelt_bits + 1e-9));
  std::vector<double> values;
  bool has_leading_zero = false;
  double of_full_length = 0;
  for (const std::string_view token : tokens) {
    double value = 0;
    bool starts_with_zero = false;
    const auto add = [&](std::uint8_t digit) {
      value = value * base + digit;
      starts_with_zero = starts_with_zero || value == 0;
    };
    if (token.size() > span.longest.size() || !for_each_token_digit(form, token, add)) continue;
    if (value > ceiling) return {};
    has_leading_zero = has_leading_zero || starts_with_zero;
    of_full_length += token.size() == span.longest.size() ? 1 : 0;
    values.push_back(value);
  }
  if (values.empty() || !are_nearly_all_read(values.size(), tokens.size())) return {};
  const double bits = std::floor(std::log2(std::max(std::ranges::max(values), 1.0))) + 1;
  double log_chance = of_full_length * (bits - spelt_bits) * std::log(2);
  if (span.is_ragged && !has_leading_zero)
    log_chance = std::min(log_chance, static_cast<double>(values.size()) * std::log1p(-1 / base));
  if (bits < kFewestNumberBits || log_chance > std::log(1e-6) ||
      !fill_their_range(values, std::exp2(bits))) {
    return {};
  }
  form.bits = static_cast<std::size_t>(bits);
  form.digits = has_leading_zero && !span.is_ragged ? length : 0;
  return form;
}

// Identifiers whose numbers have a part that is not random.
struct IdentifierLayout {
  std::size_t base;  // 0 for any.
  std::size_t bits;
  int uuid_version;
  std::size_t time_bits;
  double earliest;  // The times of about 2017 and 2060, in its own unit.
  double latest;
};

constexpr std::array<IdentifierLayout, 4> kIdentifierLayouts = {{
    {0, 128, 4, 0, 0, 0},               // A UUID of version 4.
    {0, 128, 7, 48, 1.48e12, 2.9e12},   // One of version 7.
    {32, 128, 0, 48, 1.48e12, 2.9e12},  // A ULID.
    {62, 160, 0, 32, 8e7, 1.45e9},      // A KSUID, which counts seconds from May 2014.
}};

std::optional<TokenNumber> as_identifier(TokenNumber form, const IdentifierLayout& layout,
                                         TokenSample tokens, const TokenSpan& span) {
  const double digit_bits = std::log2(static_cast<double>(form.base));
  const auto length = static_cast<std::size_t>(std::ceil(double(layout.bits) / digit_bits));
  if (span.longest.size() < length || span.longest.size() - length > span.prefix) return {};
  const std::size_t start = span.longest.size() - length;
  form.prefix = span.longest.substr(0, start);
  form.digits = span.is_ragged ? 0 : length;
  form.bits = layout.bits;
  form.time_bits = layout.time_bits;
  form.uuid_version = layout.uuid_version;
  // Without a version to go by, a fixed prefix could pass for a time that stands still.
  const double fixed_bits = static_cast<double>(span.prefix - start) * digit_bits;
  const double spare_bits = static_cast<double>(length) * digit_bits - double(layout.bits);
  if (layout.uuid_version == 0 &&
      (form.base != layout.base || form.is_reversed || span.is_ragged ||
       fixed_bits > spare_bits + static_cast<double>(layout.time_bits) + 1e-9)) {
    return {};
  }
  TokenNumber::Limbs number;
  std::size_t unread = 0, falls = 0;
  double last_time = 0;
  for (const std::string_view token : tokens) {
    if (!form.parse(token, number)) {
      if (!are_nearly_all_read(tokens.size() - ++unread, tokens.size())) return {};
      continue;
    }
    if (layout.time_bits == 0) continue;
    const std::size_t shift = layout.bits - layout.time_bits;
    const auto time = static_cast<double>(number[shift / 64] >> shift % 64);
    if (time < layout.earliest || time > layout.latest) return {};
    falls += time < last_time ? 1 : 0;
    last_time = time;
  }
  if (layout.uuid_version == 0 && 16 * falls > tokens.size()) return {};
  return form;
}

}  // namespace

bool TokenNumber::parse(std::string_view token, Limbs& number) const {
  number.assign(bits / 64 + 1, 0);
  bool fits = true;
  // Digits are joined in one word for as long as they fit, which is far cheaper.
  std::uint64_t joined = 0;
  std::uint64_t scale = 1;
  const auto pass_on = [&] {
    for (std::uint64_t& limb : number) {
      const Uint128 sum = Uint128{limb} * scale + joined;
      limb = static_cast<std::uint64_t>(sum);
      joined = static_cast<std::uint64_t>(sum >> 64);
    }
    fits = fits && joined == 0;
    joined = 0;
    scale = 1;
  };
  const bool is_spelt = for_each_token_digit(*this, token, [&](std::uint8_t digit) {
    joined = joined * base + digit;
    if ((scale *= base) >> 57 != 0) pass_on();
  });
  pass_on();
  return is_spelt && fits && number.back() >> bits % 64 == 0 &&
         (uuid_version == 0 ||
          (value_of(number, kUuidVersion) == uuid_version && value_of(number, kUuidVariant) == 2));
}

std::vector<TokenNumber::Field> TokenNumber::random_fields() const {
  std::vector<Field> fields;
  for (std::size_t top = bits - time_bits; top > 0;) {
    const std::size_t shift = (top - 1) / 4 * 4;
    const bool has_variant = uuid_version != 0 && top == kUuidVariant.shift + kUuidVariant.bits;
    if (uuid_version == 0 || shift != kUuidVersion.shift)
      fields.push_back({shift, has_variant ? kUuidVariant.shift - shift : top - shift});
    top = shift;
  }
  return fields;
}

engines::RowShape TokenNumber::shape() const {
  const Letters hex = digits_of(Alphabet::kHex, "ABCDEF");
  engines::RowShape shape{.kind = engines::Kind::kTokens,
                          .alphabets = {hex},
                          .encode_bytes = true,
                          .spell_numbers = true};
  for (const Field& field : random_fields()) {
    if (field.bits < 4) {
      // The one digit of a UUID that has fewer is 8, 9, a or b.
      const auto first = hex.begin() + (uuid_version != 0 ? 8 : 0);
      shape.alphabets.emplace_back(first, first + (1 << field.bits));
    }
    shape.places.push_back(
        {(bits - 1) / 4 - field.shift / 4, field.bits < 4 ? shape.alphabets.size() - 1 : 0});
  }
  shape.width = shape.places.size();
  shape.description = disclosed(
      uuid_version != 0 ? fmt::format("UUIDs of version {}, in base {}", uuid_version, base)
                        : fmt::format("numbers of {} bits, in base {}", bits, base));
  return shape;
}

std::vector<Note> TokenNumber::notes() const {
  std::vector<Note> notes = {
      Note(notes::kTokenNumber,
           {{"bits", disclosed(bits)}, {"base", disclosed(base)}, {"reversed", is_reversed}})};
  if (time_bits > 0) notes.push_back({notes::kTokenTime, {{"bits", disclosed(time_bits)}}});
  if (uuid_version != 0) {
    notes.emplace_back(notes::kUuidFixedBits);
  } else if (time_bits == 0) {
    notes.emplace_back(notes::kInferredTokenBits);
  }
  return notes;
}

std::optional<TokenNumber> find_token_number(TokenSample tokens, const TokenSpan& span,
                                             const TokenAlphabet& alphabet) {
  const auto is_ascii = [](const std::string& letter) {
    return static_cast<unsigned char>(letter[0]) < 0x80;
  };
  const std::size_t base = alphabet.letters.size();
  // Bytes in hexadecimal or base64 are tested as they stand, with their fixed bits left out.
  const bool are_bytes =
      !span.is_ragged && (alphabet.format == "hex" || alphabet.format == "base64");
  if (tokens.size() < 8 || base < 10 || base > 100 || are_bytes ||
      !std::ranges::all_of(alphabet.letters, is_ascii)) {
    return {};
  }
  std::vector<TokenNumber> forms;
  for (const bool is_reversed : {false, true}) {
    for (const std::string& order : digit_orders(alphabet))
      forms.push_back(spelt_in(order, is_reversed));
  }
  for (const IdentifierLayout& layout : kIdentifierLayouts) {
    for (const TokenNumber& form : forms) {
      if (auto number = as_identifier(form, layout, tokens, span)) return number;
    }
  }
  if (std::has_single_bit(base) && !span.is_ragged) return {};
  for (const TokenNumber& form : forms) {
    if (auto number = as_uniform_number(form, tokens, span)) return number;
  }
  return {};
}

}  // namespace rngaudit::input
