#include "input/rows/token_alphabets.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "engines/rows/row_shape.hpp"
#include "input/text/lines.hpp"
#include "support/printable.hpp"

namespace rngaudit::input {
namespace {

// "a-f0" stands for a, b, c, d, e, f and 0.
Letters letters_of(std::string_view spans) {
  Letters letters;
  for (std::size_t at = 0; at < spans.size(); ++at) {
    const auto first = static_cast<unsigned char>(spans[at]);
    if (at + 2 < spans.size() && spans[at + 1] == '-') at += 2;
    for (int code = first; code <= spans[at]; ++code)
      letters.emplace_back(1, static_cast<char>(code));
  }
  return letters;
}

// By size, and each in the order of its digits' values.
std::vector<TokenAlphabet> customary_alphabets() {
  return {{letters_of("0-9"), "decimal digits", "digits"},
          {digits_of(Alphabet::kHex, "ABCDEF"), "hexadecimal digits", "hex"},
          {digits_of(Alphabet::kHex, "abcdef"), "hexadecimal digits", "hex"},
          {letters_of("a-z"), "small letters"},
          {letters_of("A-Z"), "capital letters"},
          {letters_of("A-Z2-7"), "digits of base32"},
          {letters_of("a-z2-7"), "digits of base32"},
          {letters_of("0-9A-HJKMNP-TV-Z"), "digits of Crockford's base32"},
          {letters_of("0-9a-z"), "small letters and digits"},
          {letters_of("0-9A-Z"), "capital letters and digits"},
          {letters_of("A-Za-z"), "letters"},
          {letters_of("1-9A-HJ-NP-Za-km-z"), "digits of base58"},
          {letters_of("0-9A-Za-z"), "letters and digits"},
          {digits_of(Alphabet::kBase64, "-_"), "digits of base64", "base64"},
          {digits_of(Alphabet::kBase64, "+/"), "digits of base64", "base64"},
          {letters_of("!-~"), "printable characters"}};
}

bool holds_all(const Letters& letters, const std::set<std::string>& seen) {
  return std::ranges::count_if(letters, [&](auto& letter) { return seen.contains(letter); }) ==
         std::ssize(seen);
}

Letters letters_with_fixed_bits(const Letters& all, const std::set<std::string>& seen) {
  std::size_t ones = all.size() - 1, zeros = all.size() - 1;
  for (std::size_t value = 0; value < all.size(); ++value) {
    if (seen.contains(all[value])) ones &= value, zeros &= ~value;
  }
  Letters letters;
  for (std::size_t value = 0; value < all.size(); ++value) {
    if ((value & ones) == ones && (value & zeros) == 0) letters.push_back(all[value]);
  }
  return letters;
}

}  // namespace

Letters digits_of(Alphabet alphabet, std::string_view unused) {
  Letters digits;
  for (char letter = '!'; letter <= '~'; ++letter) {
    const int value = symbol_value(alphabet, letter);
    if (value < 0 || is_among(letter, unused)) continue;
    digits.resize(std::max<std::size_t>(digits.size(), value + 1));
    digits[value] = letter;
  }
  return digits;
}

TokenAlphabet infer_alphabet(const std::set<std::string>& seen, std::size_t count) {
  const auto draws = static_cast<double>(count);
  std::string remark;
  for (TokenAlphabet& alphabet : customary_alphabets()) {
    if (!holds_all(alphabet.letters, seen)) continue;
    const std::size_t size = alphabet.letters.size();
    const std::size_t missing = size - seen.size();
    const double log_chance = engines::log_choose(size, missing) +
                              draws * std::log1p(-static_cast<double>(missing) / double(size));
    // Bytes are encoded with every digit, so there a missing one is a flaw.
    const bool has_both_ends = seen.contains(alphabet.letters[10 % size]) || missing == 1;
    const bool encodes_bytes =
        size >= 16 && !alphabet.format.empty() && has_both_ends &&
        (size == 16 ? missing <= 4 : missing <= 1 && seen.contains(alphabet.letters[62]));
    if (log_chance > std::log(1e-3) || encodes_bytes) return std::move(alphabet);
    if (missing > 1 || !remark.empty()) continue;
    const auto is_missing = [&](const std::string& letter) { return !seen.contains(letter); };
    remark = fmt::format(" (the {} without '{}')", alphabet.name,
                         *std::ranges::find_if(alphabet.letters, is_missing));
  }
  TokenAlphabet own{{seen.begin(), seen.end()}, "characters" + remark, "", true};
  // One letter over and over is no alphabet, but the worst use of one.
  if (own.letters.size() == 1) own.letters.emplace_back(own.letters[0] == "?" ? "!" : "?");
  return own;
}

std::vector<Letters> letters_by_position(const std::vector<std::set<std::string>>& seen,
                                         const TokenAlphabet& alphabet, std::size_t tokens) {
  const Letters& all = alphabet.letters;
  std::vector<Letters> letters(seen.size(), all);
  // Whether chance would hardly keep so many positions within a part of this size.
  const auto is_meant = [&](std::size_t part, std::size_t positions, double parts_tried) {
    const double log_one =
        double(tokens) * std::log(static_cast<double>(part) / double(all.size()));
    return engines::log_choose(seen.size(), positions) + static_cast<double>(positions) * log_one <
           std::log(1e-4 / parts_tried);
  };
  for (const std::string_view spans :
       {"0-9A-Za-z", "A-Za-z", "0-9a-z", "0-9A-Z", "a-z", "A-Z", "0-9", "1-9"}) {
    const Letters named = letters_of(spans);
    Letters part = all;
    std::erase_if(part, [&](auto& letter) { return std::ranges::count(named, letter) == 0; });
    std::vector<std::size_t> within;
    for (std::size_t position = 0; position < seen.size(); ++position) {
      if (holds_all(part, seen[position])) within.push_back(position);
    }
    // A digit of an encoding that lacks some values has a flaw, not a format.
    const bool is_encoding = alphabet.format == "hex" || alphabet.format == "base64";
    if (part.size() < 2 || part.size() == all.size() || (is_encoding && part.size() < 26) ||
        !is_meant(part.size(), within.size(), 1)) {
      continue;
    }
    for (const std::size_t position : within) {
      // Within a wider part that was found meant, this one must be unlikely too.
      const double log_chance = static_cast<double>(tokens) *
                                std::log(double(part.size()) / double(letters[position].size()));
      if (letters[position].size() == all.size() || log_chance < std::log(1e-3))
        letters[position] = part;
    }
  }
  if (!std::has_single_bit(all.size())) return letters;
  for (std::size_t position = 0; position < seen.size(); ++position) {
    Letters part = letters_with_fixed_bits(all, seen[position]);
    if (part.size() > 1 && part.size() < letters[position].size() && is_meant(part.size(), 1, 16))
      letters[position] = std::move(part);
  }
  return letters;
}

std::string letters_text(const Letters& letters) {
  const auto follows = [&](std::size_t at) {
    return at < letters.size() && letters[at].size() == 1 && is_letter_or_digit(letters[at][0]) &&
           is_letter_or_digit(letters[at - 1][0]) && letters[at][0] == letters[at - 1][0] + 1;
  };
  constexpr std::size_t kMostSpans = 12;
  std::vector<std::string> spans;
  for (std::size_t first = 0; first < letters.size();) {
    std::size_t last = first;
    while (follows(last + 1)) ++last;
    if (last < first + 2) last = first;
    spans.push_back(printable(letters[first]) + (last > first ? "-" + letters[last] : ""));
    first = last + 1;
    if (spans.size() == kMostSpans && first < letters.size()) {
      spans.emplace_back("...");
      break;
    }
  }
  return fmt::to_string(fmt::join(spans, " "));
}

}  // namespace rngaudit::input
