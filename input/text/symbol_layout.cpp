#include "input/text/symbol_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engines/note_kinds.hpp"
#include "input/text/cells.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

using Words = std::vector<std::string_view>;

Words words_of(std::string_view text, Alphabet alphabet) {
  const std::string_view separators = symbol_separators(alphabet);
  Words words;
  for (std::size_t at = 0; (at = text.find_first_not_of(separators, at)) != text.npos;) {
    words.push_back(text.substr(at, text.find_first_of(separators, at) - at));
    at += words.back().size();
  }
  return words;
}

// The words of some lines, and how often each character occurs in them.
struct Census {
  Words words;
  std::array<std::size_t, 256> counts{};
  std::size_t total = 0;

  Census(std::span<const Line> lines, Alphabet alphabet, bool skip_counter = false) {
    for (const Line& line : lines) {
      const Words found = words_of(line.text, alphabet);
      words.insert(words.end(), found.begin() + (skip_counter && !found.empty() ? 1 : 0),
                   found.end());
    }
    for (const std::string_view word : words) {
      for (const unsigned char letter : word) ++counts[letter];
      total += word.size();
    }
  }

  std::size_t count(std::string_view letters) const {
    std::size_t sum = 0;
    for (const unsigned char letter : letters) sum += counts[letter];
    return sum;
  }

  std::size_t strays(Alphabet alphabet) const {
    std::size_t sum = 0;
    for (std::size_t letter = 0; letter < counts.size(); ++letter) {
      if (symbol_value(alphabet, static_cast<char>(letter)) < 0) sum += counts[letter];
    }
    if (alphabet == Alphabet::kHex)
      sum -=
          std::ranges::count_if(words, [](auto word) { return word.size() > 1 && word[0] == '-'; });
    return sum - (alphabet == Alphabet::kBase64 ? counts['='] : 0);
  }

  // A stray letter or two do not change the format: they are errors, to be shown with their lines.
  bool fits(Alphabet alphabet) const {
    return total > 0 && strays(alphabet) <= (total < 24 ? 0 : 1 + total / 256);
  }

  std::size_t widest() const { return std::ranges::max(words, {}, &std::string_view::size).size(); }

  // The last word may be cut short.
  bool has_one_width() const {
    return std::all_of(words.begin(), words.end() - 1,
                       [&](std::string_view word) { return word.size() == words[0].size(); });
  }
};

// Starts a layout after the headings, and drops them from `lines`, all but the last.
SymbolLayout skip_headings(std::span<const Line>& lines, Alphabet alphabet) {
  const auto is_heading = [&](std::size_t i) {
    const Census census(lines.subspan(i, 1), alphabet);
    if (alphabet == Alphabet::kBase64 &&
        (census.words.size() > 1 ||
         (census.total < 16 && trimmed(lines[i + 1].text).size() > census.total))) {
      return true;
    }
    const auto ends_numeral = [](char letter) {
      return is_digit(letter) || is_among(letter, " \t\r.:,;");
    };
    return 8 * census.strays(alphabet) > census.total &&
           !std::ranges::all_of(lines[i].text, ends_numeral);
  };
  constexpr std::size_t kMostHeadings = 64;
  std::size_t count = 0;
  while (count + 1 < lines.size() && count < kMostHeadings && is_heading(count)) ++count;
  SymbolLayout layout{.alphabet = alphabet, .start = lines[count]};
  if (count > 0) layout.notes.push_back(headings_note(lines[0], lines[count - 1]));
  lines = lines.subspan(count);
  return layout;
}

bool has_line_counter(std::span<const Line> lines) {
  std::vector<double> firsts;
  std::size_t alone = 0;
  for (const Line& line : lines) {
    const Words words = words_of(line.text, Alphabet::kDigits);
    if (words.empty()) continue;
    const auto number = parse_plain_cell(trimmed(words[0], ":"), {});
    if (!number) return false;
    firsts.push_back(engines::to_double(*number));
    alone += words.size() == 1 ? 1 : 0;
  }
  const bool padded = trimmed(lines[0].text).starts_with("000");
  return 2 * alone < lines.size() && is_index_column(firsts, padded);
}

// Words too long to be numbers, or a table of groups such as "10097 32533 76520 03586".
bool are_digit_groups(const Census& census, std::size_t line_count) {
  const auto starting = [&](char digit) {
    return std::ranges::count_if(census.words, [&](auto word) { return word[0] == digit; });
  };
  // Integers of 128 bits vary in length, and never start with 0.
  const bool wide_integers =
      census.words.size() > 32 && starting('0') == 0 && !census.has_one_width();
  if (census.widest() > 20) return !wide_integers;
  const bool several = 2 * census.words.size() > 3 * line_count || census.widest() == 20;
  return several && census.widest() > 1 && census.has_one_width() && starting('0') > 0 &&
         20 * starting('9') > std::ssize(census.words);
}

// "3.14159...": the digits of a constant start after its point.
void skip_integer_part(std::vector<Line>& lines, SymbolLayout& layout) {
  const Census census(lines, Alphabet::kDigits);
  const std::string_view text = trimmed(lines[0].text);
  if (census.counts['.'] != 1 || census.total < 100 || text.size() < 2 || text[1] != '.') return;
  layout.start.text = lines[0].text = text.substr(2);
  layout.notes.emplace_back(notes::kDigitsAfterPoint);
}

// Printed without leading zeros, binary numbers vary in length and all start with 1.
bool are_bare_binary_numbers(const Census& census) {
  return census.words.size() >= 16 && !census.has_one_width() &&
         std::ranges::all_of(census.words, [](std::string_view word) {
           return word[0] == '1' || word.size() == 1;
         });
}

}  // namespace

std::optional<SymbolLayout> detect_digit_symbols(std::span<const Line> all_lines,
                                                 const InputRequest& request, Alphabet declared) {
  SymbolLayout layout = skip_headings(all_lines, Alphabet::kDigits);
  const bool has_headings = !layout.notes.empty();
  std::vector<Line> lines(all_lines.begin(), all_lines.end());
  skip_integer_part(lines, layout);
  layout.has_counter = has_line_counter(lines);
  const Census census(lines, Alphabet::kDigits, layout.has_counter);
  if (request.format) {
    layout.alphabet = declared;
  } else if (census.fits(Alphabet::kBits) &&
             request.domain.value_or(engines::Domain::of_bits(1)).max == 1) {
    // A table of single bits may have several columns, and its reader knows to ask.
    if (census.widest() == 1 && (has_headings || layout.has_counter)) return {};
    if (are_bare_binary_numbers(census)) return {};
    layout.alphabet = Alphabet::kBits;
  } else if (!census.fits(Alphabet::kDigits) || !are_digit_groups(census, lines.size()) ||
             (request.domain && request.domain->low + request.domain->max > 9)) {
    return {};
  } else if (!request.domain && census.total >= 100 && census.count("0789") == 0) {
    layout.least_digit = 1;
    layout.most_digit = 6;
    layout.notes.emplace_back(notes::kDigitsOfDie);
  }
  layout.may_be_numbers = census.words.size() > 1 && census.widest() > 1 && census.widest() <= 64;
  if (layout.has_counter) {
    layout.notes.emplace_back(notes::kLineCounter);
  }
  return layout;
}

bool looks_hexadecimal(std::span<const Line> lines) {
  skip_headings(lines, Alphabet::kHex);
  // A header can be spelt in these letters, as "face" is; and 1e5 is decimal.
  const Census census(lines.subspan(lines.size() > 2 ? 1 : 0), Alphabet::kHex);
  const auto is_binary = [](std::string_view word) {
    return word.starts_with("0b") || word.starts_with("-0b") || word.starts_with("0B");
  };
  if (census.count("acdefACDEF") <= 1 && std::ranges::any_of(census.words, is_binary)) return false;
  const std::size_t letters = census.count("abcdfABCDF");
  return census.fits(Alphabet::kHex) && letters > 1 && 25 * letters > census.total;
}

std::optional<SymbolLayout> detect_hex_dump(std::span<const Line> lines,
                                            const InputRequest& request, const std::string& name) {
  if (!request.format && !looks_hexadecimal(lines)) return {};
  const SymbolLayout layout = skip_headings(lines, Alphabet::kHex);
  const Census census(lines, Alphabet::kHex);
  if (census.words.empty() || census.counts['-'] > 1) return {};
  const auto is_pair = [](std::string_view word) { return word.size() == 2; };
  const bool pairs =
      census.words.size() > 2 * lines.size() && std::ranges::all_of(census.words, is_pair);
  const std::size_t prefix = census.count("xX") > 0 ? 2 : 0;
  // One wide word among narrow ones is a bad number.
  const std::size_t wide =
      std::ranges::count_if(census.words, [&](auto word) { return word.size() > 16 + prefix; });
  if (!pairs && (wide == 0 || 4 * wide < census.words.size())) return {};
  const auto is_odd = [](std::string_view word) { return word.size() % 2 == 1; };
  if (!census.has_one_width() && std::ranges::count_if(census.words, is_odd) > 1) {
    throw Error(disclosed(
        fmt::format("{} has long hexadecimal numbers of several lengths, so their leading zeros "
                    "are lost. Print them at a fixed width.",
                    name)));
  }
  return layout;
}

std::optional<SymbolLayout> detect_base64(std::span<const Line> lines,
                                          const InputRequest& request) {
  SymbolLayout layout = skip_headings(lines, Alphabet::kBase64);
  const Census census(lines, Alphabet::kBase64);
  if (census.words.empty()) return request.format ? std::optional(layout) : std::nullopt;
  // Without the letters of hexadecimal and of exponents, which are no evidence.
  const std::size_t upper = census.count("GHIJKLMNOPQRSTUVWYZ");
  const std::size_t lower = census.count("ghijklmnopqrstuvwyz");
  if (!request.format &&
      !(census.fits(Alphabet::kBase64) && census.words.size() == lines.size() &&
        census.total >= 16 && census.widest() >= (census.has_one_width() ? 8U : 16U) &&
        20 * std::min(upper, lower) > census.total)) {
    return {};
  }
  // Tokens without padding end in a symbol whose spare bits are 0.
  const std::size_t spare_bits = 6 * census.words[0].size() % 8;
  layout.lines_stand_alone =
      spare_bits % 6 != 0 && census.words.size() >= 16 &&
      std::ranges::all_of(census.words, [&](std::string_view word) {
        return symbol_value(Alphabet::kBase64, word.back()) % (1 << spare_bits) == 0;
      });
  if (census.total > 2000 && census.count("+/-_") == 0) {
    layout.notes.emplace_back(notes::kBase62);
  }
  return layout;
}

}  // namespace rngaudit::input
