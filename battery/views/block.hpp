#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "battery/kernels/rearrange.hpp"
#include "battery/views/lazy_view.hpp"
#include "battery/views/words.hpp"
#include "engines/domain.hpp"
#include "engines/rows/row_batch.hpp"
#include "engines/variates/variate.hpp"

namespace rngaudit::battery {

// The stream is always cut at the same places, however it arrives, so a check may treat each block
// on its own. Only the last block of a stream is shorter, and the first of a check's turn.
inline constexpr std::size_t kBlockValues = 16384;

// How many words each full block has. Absent if that differs from one to the next.
inline std::optional<std::size_t> words_in_each_block(const WordLayout& layout) {
  if (layout.skips_values() || kBlockValues % layout.values_per_word != 0) return {};
  return kBlockValues / layout.values_per_word;
}

// Successive values of the stream, and views of them. Checks get it as const, and it then never
// changes: any number of threads may read it. A view is computed when first asked for.
class Block {
 public:
  // The last values before some place in the stream; zeros stand for those before its start. No
  // word is made of more.
  using Tail = std::array<std::uint64_t, 32>;

  explicit Block(const engines::Domain& domain);
  // Only so that lists of blocks can grow: no other thread may have it.
  Block(Block&&) = default;

  // For the reader: write values to one of the two buffers, then call its `assign`. The narrow one
  // takes domain.bytes_per_value() bytes for each value.
  std::span<std::uint64_t> buffer();
  void assign(std::uint64_t start, std::size_t count);
  std::span<std::byte> narrow_buffer();
  void assign_narrow(std::uint64_t start, std::size_t count);
  std::vector<engines::Variate>& variate_buffer() { return variates_; }
  engines::RowBatch& row_buffer() { return rows_; }

  void set_lead_in(const Tail& tail) { lead_in_ = tail; }
  // Becomes the last `count` values of `other`.
  void assign_last(const Block& other, std::size_t count);

  // The positions in the stream of the first value, and of the one after the last.
  std::uint64_t start() const { return start_; }
  std::uint64_t end() const { return start_ + count_; }
  std::size_t size() const { return count_; }

  // The values just before this block, and those just before the next.
  const Tail& lead_in() const { return lead_in_; }
  Tail tail() const { return tail_before(count_); }

  // Offsets in 0..domain.max, each at its own width of domain.bytes_per_value() bytes.
  std::span<const std::byte> bytes() const;

  // The same, each widened to 64 bits.
  std::span<const std::uint64_t> values() const;
  // True while `values` would cost a pass over the block.
  bool is_narrow() const { return !values_.is_ready(); }

  // What each value was made from, if the source is a VariateSource; else empty.
  std::span<const engines::Variate> variates() const { return variates_; }

  // The rows that were read to make the values, if the source is a RowSource.
  const engines::RowBatch& rows() const { return rows_; }

  // floor(2^32 * value / domain.size()): the value as a fraction, to 32 bits.
  std::span<const std::uint32_t> fractions() const;

  // Words of fair bits, whatever the domain: see WordLayout. Where the range is a power of two,
  // these are all the words of the stream that end in this block, so none loses its phase.
  std::span<const std::uint64_t> words() const;
  // Where words are dropped, the index of each word's first value; else empty.
  std::span<const std::uint32_t> word_starts() const;

  // The `width` bits from bit `offset` of each word, as one stream of bits: see pack_field.
  std::span<const std::uint64_t> packed(int offset, int width) const;

  // The words, bit position by bit position.
  const BitPlanes& planes() const;

 private:
  using Words = std::vector<std::uint64_t>;

  // Room for a block of words. It starts on a cache line, so that no vector straddles two, and what
  // a narrow block does not use of it is never touched.
  class Buffer {
   public:
    std::span<std::uint64_t> claim();
    std::span<const std::uint64_t> first(std::size_t count) const {
      return {lines_->data(), count};
    }

   private:
    struct alignas(64) Lines : std::array<std::uint64_t, kBlockValues> {};
    std::unique_ptr<Lines> lines_;
  };

  struct Packed {
    Packed(int first_bit, int bit_count) : offset(first_bit), width(bit_count) {}

    int offset;
    int width;
    LazyView<Words> bits;
  };

  Tail tail_before(std::size_t index) const;
  const Buffer& narrow_words() const;
  const LazyView<Words>& packed_view(int offset, int width) const;

  engines::Domain domain_;
  WordLayout layout_;
  std::size_t value_bytes_;
  bool bytes_are_words_;  // Every bit of bytes() is fair, and they make words of 32.
  std::uint64_t start_ = 0;
  std::size_t count_ = 0;
  Tail lead_in_{};
  std::vector<engines::Variate> variates_;
  engines::RowBatch rows_;
  // The reader has filled one of these two.
  LazyView<Buffer> narrow_;
  LazyView<Buffer> values_;
  LazyView<std::vector<std::uint32_t>> fractions_;
  LazyView<Words> words_;
  mutable std::vector<std::uint32_t> word_starts_;  // Made with words_, under its lock.
  LazyView<BitPlanes> planes_;
  std::unique_ptr<std::mutex> packed_mutex_ = std::make_unique<std::mutex>();
  mutable std::deque<Packed> packed_;
};

}  // namespace rngaudit::battery
