#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

// Loops over words at their own width, on the widest vector unit that the machine has.
namespace rngaudit::battery {

// Words of `bits` bits, each stored in 1, 2, 4 or 8 bytes.
struct NarrowWords {
  std::span<const std::byte> bytes;
  std::size_t word_bytes = 8;
  int bits = 64;

  std::size_t size() const { return bytes.size() / word_bytes; }
  NarrowWords part(std::size_t start, std::size_t count) const {
    return {bytes.subspan(start * word_bytes, count * word_bytes), word_bytes, bits};
  }

  std::uint64_t operator[](std::size_t at) const {
    if (word_bytes == 1) return load<std::uint8_t>(at);
    if (word_bytes == 2) return load<std::uint16_t>(at);
    return word_bytes == 4 ? load<std::uint32_t>(at) : load<std::uint64_t>(at);
  }

  template <class Word>
  Word load(std::size_t at) const {
    Word word;
    std::memcpy(&word, bytes.data() + at * sizeof word, sizeof word);
    return word;
  }
};

// Replaces `symbols` with the `width` bits from bit `offset` of each word. Requires width <= 8.
void cut_symbols(const NarrowWords& words, int offset, int width,
                 std::vector<std::uint8_t>& symbols);

// What is weighed. The word before the first is taken as 0.
enum class Weighed {
  kTransitions,  // x[n] xor (x[n] >> 1), without its top bit.
  kXor,          // x[n] xor x[n-1].
  kDifference,   // x[n] - x[n-1].
};

// Replaces `symbols` with 1 where most bits of what is weighed are set, and 0 elsewhere. Of an even
// number of bits the highest is left out, so that there is no tie.
void weigh_symbols(const NarrowWords& words, Weighed weighed, std::vector<std::uint8_t>& symbols);

// Symbols of 1, 2, 4 or 8 bits end to end, the first in the lowest bits. Those that do not fill a
// last word are dropped.
void pack_symbols(std::span<const std::uint8_t> symbols, int width,
                  std::vector<std::uint64_t>& packed);

// Holds at n if, under `mask`, x[n] differs from x[n + lag] in at most `most_ones` bits. At lag 0,
// it is compared with zero.
struct RareRelation {
  std::uint64_t mask = 0;
  int most_ones = 0;
  std::size_t lag = 0;
};

// Replaces `places` with each n from `first` up to `end` at which the relation holds.
// Requires end + lag <= words.size().
void find_relation(const NarrowWords& words, const RareRelation& relation, std::size_t first,
                   std::size_t end, std::vector<std::uint32_t>& places);

// Replaces `residues` with each word modulo 3, 5 or 17. Words above `most` are passed over.
void take_residues(const NarrowWords& words, int modulus, std::uint64_t most,
                   std::vector<std::uint8_t>& residues);

// Replaces `numbers` with each run of `length` digits, read as a number with the last digit lowest.
void join_digits(std::span<const std::uint8_t> digits, int base, std::size_t length,
                 std::vector<std::uint32_t>& numbers);

}  // namespace rngaudit::battery
