#include "engines/offsets.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace rngaudit::engines {
namespace {

static_assert(std::endian::native == std::endian::little, "Words are loaded as they are stored.");

template <class Word>
std::size_t widen_words(const char* __restrict bytes, const Domain& domain,
                        std::uint64_t* __restrict values, std::size_t count) {
  const auto word_at = [bytes](std::size_t i) {
    Word word;
    std::memcpy(&word, bytes + i * sizeof word, sizeof word);
    return static_cast<std::uint64_t>(word);
  };
  if (domain == Domain::of_bits(8 * sizeof(Word))) {
    for (std::size_t i = 0; i < count; ++i) values[i] = word_at(i);
    return count;
  }
  const auto low = static_cast<std::uint64_t>(domain.low);
  const std::uint64_t max = domain.max;
  // Without branches, this settles nearly every block.
  std::uint64_t signs = 0;
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = word_at(i) - low;
    signs |= values[i] | (max - values[i]);
  }
  if (signs >> 63 == 0) return count;
  return std::find_if(values, values + count, [max](auto value) { return value > max; }) - values;
}

}  // namespace

std::size_t load_offsets(const char* bytes, int word_bytes, const Domain& domain,
                         std::span<std::uint64_t> values) {
  static constexpr std::array kUnsigned = {widen_words<std::uint8_t>, widen_words<std::uint16_t>,
                                           widen_words<std::uint32_t>, widen_words<std::uint64_t>};
  static constexpr std::array kSigned = {widen_words<std::int8_t>, widen_words<std::int16_t>,
                                         widen_words<std::int32_t>, widen_words<std::int64_t>};
  const int size_class = std::countr_zero(static_cast<unsigned>(word_bytes));
  return (domain.low < 0 ? kSigned : kUnsigned)[size_class](bytes, domain, values.data(),
                                                            values.size());
}

Int128 word_at_offset(const Domain& domain, std::uint64_t offset) {
  const std::uint64_t word = offset + static_cast<std::uint64_t>(domain.low);
  return domain.low < 0 ? Int128{static_cast<std::int64_t>(word)} : Int128{word};
}

}  // namespace rngaudit::engines
