#include "input/text/plain_numbers.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <utility>

#include "engines/bytes/byte_reader.hpp"
#include "input/text/lines.hpp"
#include "input/text/parse_number.hpp"

namespace rngaudit::input {
namespace {

// Hands out the characters that are not digits, in order. Since they are found 64 at a time, the
// processor can start on a number before it has finished the last; this doubles the speed. The
// padding after the window is no digit, and its first byte must end the search.
class DigitRunEnds {
 public:
  explicit DigitRunEnds(const char* text) : block_(text), ends_(find_ends(text)) {}

  const char* next() {
    while (ends_ == 0) ends_ = find_ends(block_ += kBlockBytes);
    const char* const end = block_ + std::countr_zero(ends_);
    ends_ &= ends_ - 1;
    return end;
  }

 private:
  static constexpr std::size_t kBlockBytes = 64;
  static_assert(kBlockBytes <= engines::ByteReader::kPadding);

  static std::uint64_t find_ends(const char* block) {
    std::uint64_t digits = 0;
#ifdef __SSE2__
    // Every x86-64 has SSE2, so this needs no dispatch.
#pragma GCC unroll 4
    for (std::size_t at = 0; at < kBlockBytes; at += 16) {
      const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(block + at));
      const __m128i found = _mm_and_si128(_mm_cmpgt_epi8(bytes, _mm_set1_epi8('0' - 1)),
                                          _mm_cmplt_epi8(bytes, _mm_set1_epi8('9' + 1)));
      digits |= static_cast<std::uint64_t>(_mm_movemask_epi8(found)) << at;
    }
#else
    for (std::size_t at = 0; at < kBlockBytes; ++at) {
      digits |= std::uint64_t{is_digit(block[at])} << at;
    }
#endif
    return ~digits;
  }

  const char* block_;
  std::uint64_t ends_;
};

// The value of 1 to 20 digits, modulo 2^64. The branches fall where few formats vary in length.
[[gnu::always_inline]] inline std::uint64_t digit_run_value(const char* text, std::size_t length) {
  if (length == 1) return *text - '0';
  if (length <= 8) return join_digits(load_digits(text) << (64 - 8 * length));
  const std::uint64_t low = join_digits(load_digits(text + length - 8));
  if (length <= 12) return join_digits(load_digits(text) << (128 - 8 * length)) * 100000000 + low;
  const std::uint64_t middle = join_digits(load_digits(text + length - 12) << 32);
  return (join_digits(load_digits(text) << (160 - 8 * length)) * 10000 + middle) * 100000000 + low;
}

// Reads the number that starts at `start`, whose first digits end at `end`, and moves `end` to its
// end. Returns false unless it is plain and its digits fit.
[[gnu::always_inline]] inline bool take_plain_number(const char* start, const char*& end,
                                                     DigitRunEnds& ends, char point,
                                                     engines::Number& number) {
  const std::size_t whole = end - start;
  if (whole - 1 >= 20) return false;
  std::uint64_t digits = digit_run_value(start, whole);
  if (whole == 20 && !fits_in_twenty_digits(start, digits)) return false;
  std::size_t decimals = 0;
  if (*end == point) {
    const char* const fraction = end + 1;
    end = ends.next();
    decimals = end - fraction;
    if (decimals == 0 || decimals + (digits == 0 ? 0 : whole) > 19) return false;
    digits = digits * kPowersOfTen[decimals] + digit_run_value(fraction, decimals);
  }
  number.digits = digits;
  number.exponent = -static_cast<std::int32_t>(decimals);
  number.negative = false;
  number.form = engines::Number::Form::kDecimal;
  return true;
}

// As scan_rows, with so many cells before and after the one that is kept.
[[gnu::always_inline]] inline std::size_t scan_plain_rows(const PlainNumberScanner& scanner,
                                                          char point, std::string_view& text,
                                                          std::uint64_t& line, std::size_t before,
                                                          std::size_t after,
                                                          std::span<engines::Number> numbers) {
  const char* start = text.data();
  DigitRunEnds ends(start);
  const auto ends_cell = [&](const char* end) { return *end != '\n' && scanner.separates(*end); };
  const auto skip_cell = [&](const char* first, const char*& end) {
    end = ends.next();
    if (end == first) return false;
    if (*end == point) end = ends.next();
    return true;
  };
  const auto take_row = [&](engines::Number & number) __attribute__((always_inline)) {
    const char* first = start;
    const char* end = nullptr;
    for (std::size_t cell = 0; cell < before; ++cell, first = end + 1) {
      if (!skip_cell(first, end) || !ends_cell(end)) return false;
    }
    end = ends.next();
    if (!take_plain_number(first, end, ends, point, number)) return false;
    for (std::size_t cell = 0; cell < after; ++cell) {
      if (!ends_cell(end) || !skip_cell(end + 1, end)) return false;
    }
    if (*end != '\n') {
      if (end[0] != '\r' || end[1] != '\n') return false;
      end = ends.next();
    }
    start = end + 1;
    return true;
  };
  std::uint64_t place = line;
  for (engines::Number& number : numbers) {
    if (!take_row(number)) break;
    number.place = place++;
  }
  text.remove_prefix(start - text.data());
  return place - std::exchange(line, place);
}

}  // namespace

PlainNumberScanner::PlainNumberScanner(std::string_view separators, char point) : point_(point) {
  for (const unsigned char letter : separators) separates_[letter] = true;
}

std::size_t PlainNumberScanner::scan_list(std::string_view& text, std::uint64_t& line,
                                          std::span<engines::Number> numbers) const {
  const char* start = text.data();
  const char point = point_;
  DigitRunEnds ends(start);
  std::uint64_t place = line;
  engines::Number* number = numbers.data();
  for (const engines::Number* const last = number + numbers.size(); number != last;) {
    const char* end = ends.next();
    const bool has_digits = end != start;
    if (has_digits && !take_plain_number(start, end, ends, point, *number)) break;
    const char after = *end;
    if (!separates(after)) break;
    number->place = place;
    number += has_digits ? 1 : 0;
    place += after == '\n' ? 1 : 0;
    start = end + 1;
  }
  line = place;
  text.remove_prefix(start - text.data());
  return number - numbers.data();
}

std::size_t PlainNumberScanner::scan_rows(std::string_view& text, std::uint64_t& line,
                                          std::size_t width, std::size_t column,
                                          std::span<engines::Number> numbers) const {
  // Most tables have a row number and a value, and a loop of known length is faster.
  if (width == 2 && column == 1) return scan_plain_rows(*this, point_, text, line, 1, 0, numbers);
  return scan_plain_rows(*this, point_, text, line, column, width - 1 - column, numbers);
}

}  // namespace rngaudit::input
