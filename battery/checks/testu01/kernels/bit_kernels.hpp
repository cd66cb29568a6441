#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

// Kernels on the stream of bits that TestU01 takes from its words.
namespace rngaudit::battery::testu01 {

// The `bits` bits of a word that follow its `dropped` leading ones.
struct Field {
  int dropped = 0;
  int bits = 32;

  std::uint32_t of(std::uint32_t word) const { return word << dropped >> (32 - bits); }
  std::uint32_t mask() const { return UINT32_MAX << (32 - bits) >> dropped; }
};

// Bits end to end, the first in the highest bit of the first word.
class PackedBits {
 public:
  void clear() { truncate(0); }
  void truncate(std::uint64_t size);
  void append(std::span<const std::uint32_t> words, Field field);
  // Appends the leading `count` bits of `bits`. Requires 1 <= count <= 64.
  void append(std::uint64_t bits, int count);

  std::uint64_t size() const { return size_; }
  // The last is filled with zeros.
  std::span<const std::uint64_t> words() const { return {words_.data(), (size_ + 63) / 64}; }
  // The 64 bits from `position` on, with zeros past the end. Requires position <= size().
  std::uint64_t at(std::uint64_t position) const {
    const std::uint64_t* const word = &words_[position / 64];
    return word[0] << position % 64 | word[1] >> 1 >> (63 - position % 64);
  }

 private:
  std::vector<std::uint64_t> words_{0, 0};  // At least one word of zeros follows the last bit's.
  std::uint64_t size_ = 0;
};

// Cuts the words into as many equal groups as `numbers` has room for, and joins the fields of each,
// the first highest. Requires at most 64 bits in a group. `room` is left with no meaning.
void join_fields(std::span<const std::uint32_t> words, Field field, PackedBits& room,
                 std::span<std::uint64_t> numbers);

// The number of ones that the words have under `mask`.
std::uint64_t count_ones(std::span<const std::uint32_t> words, std::uint32_t mask);

// The ones in successive blocks of `length` >= field.bits bits. Each starts on a new word.
void block_weights(const std::uint32_t* words, Field field, int length,
                   std::span<std::uint32_t> weights);

// How many bits differ from the one `lag` later. The last lag / field.bits + 1 words only serve as
// the later ones.
std::uint64_t count_lagged_changes(std::span<const std::uint32_t> words, Field field,
                                   std::size_t lag);

// The runs that have ended so far, of zeros and of ones.
struct RunCounts {
  static constexpr std::size_t kLongest = 32;

  std::array<std::array<std::uint64_t, kLongest>, 2> longer_than{};
  std::uint64_t history = 0;  // The last 64 bits, the latest lowest.
};
void count_bit_runs(const PackedBits& bits, RunCounts& counts);

// The runs of ones in a stretch of bits.
struct OnesRuns {
  std::uint64_t longest = 0;
  std::uint64_t open = 0;  // The one at its end.
};
void extend_ones_runs(const PackedBits& bits, OnesRuns& runs);

// For each word's field, bit b of its entry is set if its first b bits equal its last b, for each b
// from `shortest` to field.bits - 1.
void find_borders(std::span<const std::uint32_t> words, Field field, int shortest,
                  std::uint32_t* borders);

}  // namespace rngaudit::battery::testu01
