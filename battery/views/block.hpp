#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "battery/kernels/rearrange.hpp"
#include "battery/views/words.hpp"
#include "engines/domain.hpp"
#include "engines/variates/variate.hpp"

namespace rngaudit {

// The stream is always cut at the same places, however it arrives, so a check may treat each block
// on its own. Only the last block of a stream is shorter.
inline constexpr std::size_t kBlockValues = 16384;

// A stretch of the stream, and views of it. A view is computed when first asked for, then shared;
// one thread at a time uses a block.
class Block {
 public:
  explicit Block(const Domain& domain);

  // For the reader: write to the buffers, then say where the values stand and how many there are.
  std::span<std::uint64_t> buffer() { return values_; }
  std::vector<Variate>& variate_buffer() { return variates_; }
  void assign(std::uint64_t start, std::size_t count);

  // The position in the stream of the first value.
  std::uint64_t start() const { return start_; }

  // Offsets in 0..domain.max.
  std::span<const std::uint64_t> values() const { return {values_.data(), count_}; }

  // What each value was made from, if the source is a VariateSource; else empty.
  std::span<const Variate> variates() const { return variates_; }

  // floor(2^32 * value / domain.size()): the value as a fraction, to 32 bits.
  std::span<const std::uint32_t> fractions() const;

  // Words of fair bits, whatever the domain: see WordLayout.
  std::span<const std::uint64_t> words() const;

  // The `width` bits from bit `offset` of each word, as one stream of bits: see pack_field.
  std::span<const std::uint64_t> packed(int offset, int width) const;

  // The words, bit position by bit position.
  const BitPlanes& planes() const;

 private:
  struct Packed {
    int offset = 0;
    int width = 0;
    bool is_current = false;
    std::vector<std::uint64_t> bits;
  };

  Domain domain_;
  WordLayout layout_;
  std::uint64_t start_ = 0;
  std::size_t count_ = 0;
  std::vector<std::uint64_t> values_;
  std::vector<Variate> variates_;
  mutable std::vector<std::uint32_t> fractions_;
  mutable std::vector<std::uint64_t> words_;
  mutable std::vector<Packed> packed_;
  mutable BitPlanes planes_;
  mutable bool has_fractions_ = false;
  mutable bool has_words_ = false;
  mutable bool has_planes_ = false;
};

}  // namespace rngaudit
