// Tokens: one string in each row, with an alphabet for each of its positions.

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "engines/note_kinds.hpp"
#include "input/rows/row_layout.hpp"
#include "input/rows/token_alphabets.hpp"
#include "input/rows/token_number.hpp"
#include "input/rows/token_words.hpp"
#include "input/text/wrapped_dump.hpp"
#include "support/error.hpp"
#include "support/phrases.hpp"
#include "support/printable.hpp"
#include "support/units.hpp"

namespace rngaudit::input {
namespace {

constexpr std::size_t kLongestToken = 4096;
constexpr std::size_t kMostLetterCounts = std::size_t{1} << 22;
constexpr std::size_t kLongestWordDigits = 20;  // Shorter numbers are values.
constexpr std::size_t kUuidLength = 36;
constexpr std::size_t kUuidVersionAt = 14;

// What the different tokens of a sample hold.
struct TokenCensus {
  std::size_t tokens = 0;
  std::size_t distinct = 0;
  Cells different;  // Those tokens, sorted.
  std::size_t shortest = SIZE_MAX;
  std::size_t longest = 0;
  std::size_t usual = 0;  // The commonest length, if nearly all have it; else 0.
  std::vector<std::set<std::string>> letters;  // At each position.
  std::vector<std::size_t> varying;            // The positions that are tested.
  std::set<std::string> pool;                  // What those hold.
  std::size_t characters = 0;                  // And how often.
  bool is_uuid = false;
  bool has_strays = false;  // A token with a length, or a character, that no other has.

  bool is_ragged() const { return usual == 0; }
  bool often_repeat() const { return 10 * distinct <= 9 * tokens; }
};

std::size_t characters_in(std::string_view token) {
  std::size_t count = 0;
  for (; !token.empty(); ++count) token.remove_prefix(first_character(token).size());
  return count;
}

// A stray character or a cut line is an error to be shown with its line, not a part of the pattern.
void count_letters(const Cells& tokens, TokenCensus& census) {
  std::vector<std::array<std::uint32_t, 128>> ascii(census.longest);
  census.letters.resize(census.longest);
  std::size_t counted = 0;
  for (std::string_view token : tokens) {
    if (!census.is_ragged() && characters_in(token) != census.usual) continue;
    ++counted;
    for (std::size_t position = 0; !token.empty(); ++position) {
      const std::string_view letter = first_character(token);
      const auto code = static_cast<unsigned char>(letter[0]);
      code < 128 ? void(++ascii[position][code]) : void(census.letters[position].emplace(letter));
      token.remove_prefix(letter.size());
    }
  }
  std::array<std::size_t, 128> totals{};
  for (const auto& counts : ascii)
    std::ranges::transform(totals, counts, totals.begin(), std::plus());
  census.has_strays = counted < tokens.size();
  constexpr std::size_t kPlenty = 40;
  std::vector<std::size_t> present(totals.begin(), totals.end());
  std::erase(present, 0);
  std::ranges::sort(present);
  const bool are_strays_plain = !present.empty() && present[present.size() / 2] >= kPlenty;
  for (std::size_t position = 0; position < census.longest; ++position) {
    const bool is_all_but_fixed =
        counted >= kPlenty && std::ranges::max(ascii[position]) + 1 == counted;
    for (std::size_t code = 0; code < totals.size(); ++code) {
      const std::size_t count = ascii[position][code];
      const bool is_stray =
          count == 1 && (is_all_but_fixed || (are_strays_plain && totals[code] == 1));
      census.has_strays = census.has_strays || is_stray;
      if (count > 0 && !is_stray) census.letters[position].emplace(1, static_cast<char>(code));
    }
  }
}

TokenCensus take_token_census(Cells tokens) {
  TokenCensus census{.tokens = tokens.size()};
  std::map<std::size_t, std::size_t> lengths;
  for (const std::string_view token : tokens) ++lengths[characters_in(token)];
  const auto usual = std::ranges::max_element(lengths, {}, [](auto& each) { return each.second; });
  if (tokens.size() - usual->second <= (tokens.size() >= 20 ? 2 : 0)) census.usual = usual->first;
  census.shortest = census.is_ragged() ? lengths.begin()->first : census.usual;
  census.longest = census.is_ragged() ? lengths.rbegin()->first : census.usual;
  if (census.longest > kLongestToken || census.shortest == 0) return census;
  std::ranges::sort(tokens);
  tokens.erase(std::unique(tokens.begin(), tokens.end()), tokens.end());
  census.distinct = tokens.size();
  count_letters(tokens, census);
  census.different = std::move(tokens);

  const auto is_dash = [&](std::size_t at) {
    return census.letters[at] == std::set<std::string>{"-"};
  };
  census.is_uuid = census.usual == kUuidLength && is_dash(8) && is_dash(13) && is_dash(18) &&
                   is_dash(23) && census.letters[kUuidVersionAt].size() == 1;
  // RFC 9562 starts a UUID of version 7 with the time.
  const bool has_time = census.is_uuid && census.letters[kUuidVersionAt].contains("7");
  for (std::size_t position = has_time ? kUuidVersionAt : 0; position < census.longest;
       ++position) {
    // When nothing varies, nothing can be called a fixed part.
    if (census.letters[position].size() == 1 && position < census.shortest && census.distinct > 1)
      continue;
    census.varying.push_back(position);
    census.pool.insert(census.letters[position].begin(), census.letters[position].end());
    census.characters += position < census.shortest ? census.distinct : 0;
  }
  return census;
}

// Hexadecimal may be in either case.
void fold_hex_case(TokenCensus& census) {
  const auto is_hex = [](const std::string& letter) {
    return letter.size() == 1 && symbol_value(Alphabet::kHex, letter[0]) >= 0;
  };
  if (!std::ranges::all_of(census.pool, is_hex) || census.pool.size() <= 16) return;
  const auto fold = [](std::set<std::string>& letters) {
    std::set<std::string> folded;
    for (const std::string& letter : letters)
      folded.emplace(1, static_cast<char>(letter[0] | 0x20));
    letters = std::move(folded);
  };
  fold(census.pool);
  for (const std::size_t position : census.varying) fold(census.letters[position]);
}

// Whether the lines are as long as the usual tools make those of a dump.
bool has_width_of_dump(const TokenCensus& census, const TokenAlphabet& alphabet) {
  if (alphabet.format == "hex") return census.usual == kHexDumpWidth;
  return census.usual == kPemWidth || (alphabet.format == "base64" && census.usual == kMimeWidth);
}

bool look_like_tokens(const TokenCensus& census, const TokenAlphabet& alphabet,
                      const std::vector<Letters>& letters, const RowRequest& request) {
  const std::size_t varying = census.varying.size();
  const bool is_encoding = !alphabet.format.empty();
  if (census.pool.contains(" ") && census.pool.size() < 90) return false;
  if (census.tokens < (is_encoding && !census.is_uuid ? 20U : 8U)) return false;
  // Bits, or throws of a die, that are run together.
  const bool are_digits =
      std::ranges::all_of(census.pool, [](auto& one) { return is_digit(one[0]); });
  if (are_digits && !is_encoding && varying == census.longest) return false;
  // Words from a list repeat too, but they are short, few, or of many lengths.
  const bool is_of_words =
      std::ranges::none_of(census.pool, [](auto& one) { return is_digit(one[0]); });
  if (is_of_words && census.longest < 8 && census.pool.size() > 4 && census.often_repeat())
    return false;
  if (has_likely_seen_every_item(census.distinct, census.tokens)) {
    // Words do not mix their cases at random.
    const bool is_random = !is_of_words || (census.pool.size() > 40 &&
                                            !log_odds_of_words(census.different, census.varying));
    if (is_random && census.shortest >= 10 && varying >= 8) return true;
    return !census.is_ragged() && (varying >= 16 || (varying >= 6 && census.distinct >= 16));
  }
  if (census.is_ragged())
    return !is_encoding && census.shortest >= 6 && (!is_of_words || census.pool.size() > 40);
  if (varying < census.usual || !is_encoding)
    return varying >= 3 && (alphabet.letters.size() > 2 || !are_digits);
  if (!has_width_of_dump(census, alphabet)) return true;
  if (request.is_whole && census.usual != kMimeWidth) return true;
  // A dump that is taken for tokens keeps its values, unless its dead bits pass for their format.
  return !request.ends_as_dump &&
         std::ranges::count(letters, alphabet.letters) == std::ssize(letters);
}

// Whether far fewer tokens differ than would among so many from this alphabet.
bool repeat_beyond_chance(const TokenCensus& census, const TokenAlphabet& alphabet) {
  const double possible = std::min(
      1e100, std::pow(double(alphabet.letters.size()), static_cast<double>(census.varying.size())));
  const double expected = -possible * std::expm1(-static_cast<double>(census.tokens) / possible);
  return static_cast<double>(census.distinct) <= 0.9 * expected;
}

// Words of one length that repeat are sound symbols, and tokens that do are the worst of flaws.
// Only their spelling tells them apart, so this throws Error where that leaves a doubt.
bool are_repeated_dictionary_words(const TokenCensus& census, const TokenAlphabet& alphabet,
                                   bool like_tokens, const RowRequest& request) {
  // Random letters reach these odds once in 160,000 samples, and 16 long words nearly always.
  constexpr double kPlainLogOdds = 12;
  if (census.is_ragged() || census.distinct < 2 || census.varying.size() < 4) return false;
  const auto log_odds = log_odds_of_words(census.different, census.varying);
  const bool repeat = repeat_beyond_chance(census, alphabet);
  const bool is_language = log_odds > kPlainLogOdds;
  if (is_language && repeat) return true;
  // A few symbols, such as "Positive" and "Negative", have too few letters to prove anything.
  const bool are_odd_symbols = repeat && census.longest >= 8 && census.varying.size() >= 6 &&
                               log_odds.value_or(-kPlainLogOdds) < -kPlainLogOdds / 2;
  if (like_tokens ? !(is_language || (log_odds && repeat)) : !are_odd_symbols) return false;
  throw Error(disclosed(fmt::format(
      "{} has {} different strings of {} characters in {} rows, which may be symbols or tokens. If "
      "they are picked from a list, give --as symbols. If each should be new and random, give --as "
      "tokens.",
      request.name, format_count(census.distinct), census.longest, format_count(census.tokens))));
}

std::optional<RowLayout> read_as_numbers(const RowTable& table, std::size_t column,
                                         const TokenCensus& census, const TokenAlphabet& alphabet) {
  if (census.often_repeat() || census.is_uuid) return {};
  TokenSpan span{.prefix = census.varying.front(),
                 .suffix = census.longest - 1 - census.varying.back(),
                 .is_ragged = census.is_ragged()};
  for (const std::set<std::string>& letters : census.letters)
    span.longest += letters.empty() ? "?" : *letters.begin();
  if (span.longest.size() != census.longest) return {};
  auto number = find_token_number(table.column(column), span, alphabet);
  if (!number) return {};
  RowLayout layout = layout_of(table, {column});
  layout.shape = number->shape();
  for (Note& note : number->notes()) layout.notes.push_back(std::move(note));
  layout.number = std::move(number);
  return layout;
}

// Fixed bits that come back with each word are the dead bits of a generator, not a token's format.
bool has_dead_bits(const TokenCensus& census, const std::vector<Letters>& letters,
                   const TokenAlphabet& alphabet) {
  if (alphabet.format != "hex" && alphabet.format != "base64") return false;
  std::vector<std::size_t> sizes(census.longest, 1);
  for (std::size_t place = 0; place < letters.size(); ++place)
    sizes[census.varying[place]] = letters[place].size();
  for (std::size_t position = 0; position < sizes.size(); ++position) {
    const std::string& first = *census.letters[position].begin();
    if (std::ranges::count(alphabet.letters, first) == 0) return false;
  }
  // 16 digits hold whole words in either encoding.
  constexpr std::size_t kPeriod = 16;
  return sizes.size() >= 2 * kPeriod && std::ranges::min(sizes) < alphabet.letters.size() &&
         std::equal(sizes.begin() + kPeriod, sizes.end(), sizes.begin());
}

// "9, 14 and 19 to 21", from 1.
std::string positions_text(const std::vector<std::size_t>& positions) {
  std::vector<std::string> spans;
  for (std::size_t first = 0, last = 0; first < positions.size(); first = ++last) {
    while (last + 1 < positions.size() && positions[last + 1] == positions[last] + 1) ++last;
    spans.push_back(last == first
                        ? fmt::to_string(positions[first] + 1)
                        : fmt::format("{} to {}", positions[first] + 1, positions[last] + 1));
  }
  return (positions.size() == 1 ? "character " : "characters ") + join_words(spans);
}

void note_left_out(RowLayout& layout, const TokenCensus& census) {
  std::vector<std::size_t> fixed;
  for (std::size_t position = 0; position < census.longest; ++position) {
    if (!layout.pattern.positions[position].fixed.empty()) fixed.push_back(position);
  }
  if (!fixed.empty())
    layout.notes.push_back(
        {notes::kFixedCharacters, {{"positions", disclosed(positions_text(fixed))}}});
  if (census.is_uuid && census.varying.front() > kUuidVersionAt)
    layout.notes.emplace_back(notes::kUuidTime);
}

TokenPattern::Alphabet index_letters(const Letters& letters, bool ignores_case) {
  TokenPattern::Alphabet index;
  index.ascii.fill(engines::kNoItem);
  for (std::size_t item = 0; item < letters.size(); ++item) {
    const auto code = static_cast<unsigned char>(letters[item][0]);
    (code < 128 ? index.ascii[code] : index.others[letters[item]]) =
        static_cast<engines::Item>(item);
    if (ignores_case && is_letter(letters[item][0])) index.ascii[code ^ 0x20] = index.ascii[code];
  }
  return index;
}

// The commonest alphabet comes first.
void set_alphabets(RowLayout& layout, const TokenCensus& census,
                   const std::vector<Letters>& letters, const TokenAlphabet& whole) {
  std::map<Letters, std::vector<std::size_t>> positions;
  for (std::size_t place = 0; place < letters.size(); ++place)
    positions[letters[place]].push_back(census.varying[place]);
  std::vector<Letters>& alphabets = layout.shape.alphabets;
  for (const auto& entry : positions) alphabets.push_back(entry.first);
  std::ranges::stable_sort(alphabets, std::greater(),
                           [&](auto& one) { return positions[one].size(); });
  for (std::size_t index = 0; index < alphabets.size(); ++index) {
    const Letters& one = alphabets[index];
    layout.pattern.alphabets.push_back(index_letters(one, whole.format == "hex"));
    for (const std::size_t position : positions[one])
      layout.pattern.positions[position] = {"", index};
    if (one == whole.letters) continue;
    const bool has_fixed_bits =
        std::has_single_bit(one.size()) && std::has_single_bit(whole.letters.size());
    const int fixed_bits = has_fixed_bits ? std::countr_zero(whole.letters.size() / one.size()) : 0;
    // A part of a customary alphabet is a format. A part of one that was merely seen may spell a
    // token.
    const Text named = whole.is_as_seen ? Text(letters_text(one)) : disclosed(letters_text(one));
    layout.notes.push_back({notes::kNarrowAlphabet,
                            {{"letters", named},
                             {"positions", disclosed(positions_text(positions[one]))},
                             {"fixed_bits", disclosed(fixed_bits)}}});
  }
  for (const std::size_t position : census.varying)
    layout.shape.places.push_back(
        {position, layout.pattern.positions[position].alphabet.value_or(0)});
}

}  // namespace

std::optional<RowLayout> find_tokens(const RowTable& table, std::size_t column,
                                     const RowRequest& request) {
  const Cells tokens = table.column(column);
  TokenCensus census = take_token_census(tokens);
  if (census.varying.empty() || census.pool.size() >= engines::kMostItems ||
      census.pool.size() * census.longest > kMostLetterCounts) {
    if (!request.kind) return {};
    throw Error(
        disclosed(fmt::format("{} has tokens that are empty, or over the limit of {} characters. "
                              "Write one token on each line.",
                              request.name, kLongestToken)));
  }
  fold_hex_case(census);
  const TokenAlphabet alphabet = infer_alphabet(census.pool, census.characters);
  std::vector<std::set<std::string>> seen;
  for (const std::size_t position : census.varying) seen.push_back(census.letters[position]);
  // Few tokens reach the last positions, if their lengths vary.
  const std::vector<Letters> letters = census.is_ragged()
                                           ? std::vector(seen.size(), alphabet.letters)
                                           : letters_by_position(seen, alphabet, census.distinct);
  const bool is_stream = !alphabet.format.empty() && census.varying.size() == census.longest;
  const bool is_uneven_stream = is_stream && (census.has_strays || tokens.back().ends_with('='));
  const bool like_tokens = request.kind || look_like_tokens(census, alphabet, letters, request);
  if (!request.kind && are_repeated_dictionary_words(census, alphabet, like_tokens, request))
    return {};
  if (like_tokens && alphabet.is_as_seen && !census.often_repeat() &&
      !has_likely_seen_every_item(census.pool.size(), census.characters)) {
    throw Error(disclosed(fmt::format(
        "{} holds tokens, but too few to show their whole alphabet. Give more.", request.name)));
  }
  // Numbers without their leading zeros differ in length, as words and the lines of a dump can.
  const bool may_be_values = !alphabet.format.empty() && census.longest <= kLongestWordDigits;
  if (like_tokens || (census.is_ragged() && !may_be_values)) {
    if (auto layout = read_as_numbers(table, column, census, alphabet)) return layout;
  }
  if (!like_tokens ||
      (!request.kind && (is_uneven_stream || has_dead_bits(census, letters, alphabet)))) {
    return {};
  }
  RowLayout layout = layout_of(table, {column});
  layout.format = census.is_uuid ? "" : alphabet.format;
  layout.shape = {.kind = engines::Kind::kTokens,
                  .width = census.varying.size(),
                  .encode_bytes = alphabet.format == "hex" || alphabet.format == "base64"};
  // Beyond the sample, what looks like tokens may prove to be a stream with a short last line.
  layout.pattern.shortest =
      census.is_ragged() || (is_stream && !request.is_whole) ? 1 : census.shortest;
  layout.pattern.positions.resize(census.longest);
  for (std::size_t position = 0; position < census.longest; ++position) {
    const bool is_time = census.is_uuid && census.varying.front() > kUuidVersionAt && position < 13;
    if (!is_time && !census.letters[position].empty())
      layout.pattern.positions[position].fixed = *census.letters[position].begin();
  }
  set_alphabets(layout, census, letters, alphabet);
  note_left_out(layout, census);
  layout.shape.description = disclosed(
      census.is_uuid ? "UUIDs of version " + printable(*census.letters[kUuidVersionAt].begin())
                     : fmt::format("tokens of {}{} characters, from {} {}",
                                   census.is_ragged() ? fmt::format("{} to ", census.shortest) : "",
                                   census.longest, alphabet.letters.size(), alphabet.name));
  return layout;
}

}  // namespace rngaudit::input
