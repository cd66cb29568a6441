#include "input/values/word_guess.hpp"

#include <algorithm>
#include <cstring>
#include <map>
#include <string>

#include "engines/offsets.hpp"
#include "input/values/integer_range.hpp"
#include "input/values/integer_steps.hpp"

namespace rngaudit::input {
namespace {

constexpr std::size_t kFewestWords = 32;

template <class Word>
void swap_each(std::span<char> bytes) {
  for (std::size_t at = 0; at + sizeof(Word) <= bytes.size(); at += sizeof(Word)) {
    Word word;
    std::memcpy(&word, &bytes[at], sizeof word);
    word = static_cast<Word>(__builtin_bswap64(word) >> (64 - 8 * sizeof word));
    std::memcpy(&bytes[at], &word, sizeof word);
  }
}

std::vector<std::uint64_t> offsets_in(std::string_view sample, const WordLayout& layout) {
  std::string bytes(sample);
  if (layout.big_endian) swap_words(bytes, layout.word_bytes);
  std::vector<std::uint64_t> offsets(sample.size() / layout.word_bytes);
  engines::load_offsets(bytes.data(), layout.word_bytes, layout.domain, offsets);
  return offsets;
}

// A few words out of range are errors, to be shown. But sparse bytes read as wider words are
// nearly all zeros, which show nothing: then there are as many strays as other words.
bool stays_in_range(std::string_view sample, const WordLayout& layout) {
  const std::vector<std::uint64_t> offsets = offsets_in(sample, layout);
  const auto zero = static_cast<std::uint64_t>(-layout.domain.low);
  const std::size_t strays =
      std::ranges::count_if(offsets, [&](auto offset) { return offset > layout.domain.max; });
  const std::size_t telling = std::ranges::count_if(
      offsets, [&](auto offset) { return offset <= layout.domain.max && offset != zero; });
  return offsets.size() >= kFewestWords && telling >= 8 && strays <= telling / 32;
}

std::vector<Int128> words_in(std::string_view sample, int word_bytes, bool big_endian,
                             bool is_signed) {
  const Int128 count = Int128{1} << (8 * word_bytes);
  const Int128 low = is_signed ? -count / 2 : 0;
  std::vector<Int128> words;
  for (const std::uint64_t offset : offsets_in(
           sample, {word_bytes, engines::Domain::of_range(low, low + count - 1), big_endian}))
    words.push_back(low + offset);
  return words;
}

Int128 span_of(const std::vector<Int128>& words) {
  return std::ranges::max(words) - std::ranges::min(words);
}

// Signed if that brings them closer together.
std::vector<Int128> words_in(std::string_view sample, int word_bytes, bool big_endian) {
  std::vector<Int128> plain = words_in(sample, word_bytes, big_endian, false);
  std::vector<Int128> with_sign = words_in(sample, word_bytes, big_endian, true);
  return !plain.empty() && span_of(with_sign) < span_of(plain) ? with_sign : plain;
}

// Programs count from near 0, or centre on it. Anything else, such as a bit that is always 1, is a
// fault. So is one dead bit at the top of a wide word as often as not, and its finding names
// --bits.
bool is_ordinary_part(const engines::Domain& range, int word_bytes) {
  const Uint128 word = Uint128{1} << (8 * word_bytes);
  if (8 * range.size() > 7 * word ||
      (word_bytes >= 4 && range == engines::Domain::of_bits(8 * word_bytes - 1)))
    return false;
  const Int128 size = range.size();
  const Int128 off_centre = 2 * range.low + size;
  return (range.low >= 0 && range.low <= 1 + size / 4 &&
          range.low + size <= static_cast<Int128>(word) / 8 * 7) ||
         (range.low < 0 && off_centre <= 2 + size / 32 && -off_centre <= size / 32) ||
         (word_bytes == 1 && size <= 16);
}

}  // namespace

void swap_words(std::span<char> bytes, int word_bytes) {
  if (word_bytes == 2) swap_each<std::uint16_t>(bytes);
  if (word_bytes == 4) swap_each<std::uint32_t>(bytes);
  if (word_bytes == 8) swap_each<std::uint64_t>(bytes);
}

bool word_holds(int word_bytes, const engines::Domain& domain) {
  const Int128 count = Int128{1} << (8 * word_bytes);
  const Int128 least = domain.low < 0 ? -count / 2 : 0;
  return domain.low >= least && domain.low + domain.max < least + count;
}

// Dice may come as bytes or as ints. Ints read as bytes can stay in range, being mostly zeros, but
// bytes read as ints do not; so this is the widest word in which the sample stays in range.
WordLayout guess_words(std::string_view sample, const RawLayout& layout,
                       const engines::Domain& domain) {
  int narrowest = layout.word_bytes.value_or(1);
  while (!layout.word_bytes && narrowest < 8 && !word_holds(narrowest, domain)) narrowest *= 2;
  for (int word_bytes = layout.word_bytes.value_or(8); word_bytes >= std::max(narrowest, 2);
       word_bytes /= 2) {
    for (const bool big_endian : {false, true}) {
      const WordLayout words{word_bytes, domain, big_endian};
      if (layout.big_endian.value_or(big_endian) == big_endian && stays_in_range(sample, words))
        return words;
    }
  }
  return {narrowest, domain, layout.big_endian.value_or(false)};
}

std::vector<OtherReading> narrower_readings(std::string_view sample) {
  constexpr std::size_t kMostReadings = 3;
  // Wider words that join several samples have gaps in their range, so the fewest values come
  // first.
  std::multimap<std::uint64_t, OtherReading> by_size;
  for (int word_bytes = 8; word_bytes >= 1 && sample.size() >= kFewestWords; word_bytes /= 2) {
    for (const bool big_endian : {false, true}) {
      const std::vector<Int128> words = words_in(sample, word_bytes, big_endian);
      if (words.size() < kFewestWords || span_of(words) == 0) continue;
      const engines::Domain range = infer_integer_range(words);
      const auto steps = find_common_step(words);
      const bool is_part = is_ordinary_part(range, word_bytes);
      if (steps && (steps->max == 1 ||
                    ((is_part || word_bytes <= 2) && doubt_about(*steps) != StepDoubt::kFault))) {
        by_size.emplace(steps->max, reading_as(*steps));
      } else if (is_part) {
        by_size.emplace(range.max, reading_as(range));
      }
    }
  }
  std::vector<OtherReading> readings;
  for (auto& [size, reading] : by_size) {
    if (readings.size() < kMostReadings &&
        std::ranges::count(readings, reading.flags(), &OtherReading::flags) == 0)
      readings.push_back(std::move(reading));
  }
  return readings;
}

}  // namespace rngaudit::input
