#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <cstring>

#include "battery/kernels/bit_counts.hpp"
#include "battery/run/fingerprint.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {
namespace {

RC_GTEST_PROP(Block, HasTheSameViewsWhetherItIsFilledNarrowOrWide, (std::uint64_t seed)) {
  const Domain domain = Domain::of_bits(*rc::gen::element(8, 16, 32, 64));
  const std::size_t width = domain.bytes_per_value();
  const std::size_t count = seed % 3 == 0 ? kBlockValues : 1 + seed % kBlockValues;
  std::vector<std::uint64_t> values(count);
  std::ranges::generate(values, sound(domain, seed));
  Block wide(domain), narrow(domain);
  std::ranges::copy(values, wide.buffer().begin());
  wide.assign(0, count);
  for (std::size_t at = 0; at < count; ++at) {
    std::memcpy(&narrow.narrow_buffer()[at * width], &values[at], width);
  }
  narrow.assign_narrow(0, count);

  RC_ASSERT(hash_block(narrow).values == hash128(values));
  RC_ASSERT(std::ranges::equal(narrow.values(), values));
  RC_ASSERT(std::ranges::equal(wide.bytes(), narrow.bytes()));
  const battery::WordLayout layout(domain);
  std::vector<std::uint64_t> words = values, packed;
  if (!layout.keeps_values()) layout.to_words(values, words);
  pack_field(words, 0, std::min(layout.bits, 32), packed);
  for (const Block* block : {&wide, &narrow}) {
    RC_ASSERT(std::ranges::equal(block->words(), words));
    RC_ASSERT(std::ranges::equal(block->packed(0, 32), packed));
  }

  BitCounts ones{}, changes{}, right_ones{}, right_changes{};
  add_set_bits(narrow.bytes(), width, ones);
  add_changed_bits(narrow.bytes(), width, changes);
  const std::size_t bit = seed % (8 * width);
  for (std::size_t at = 0; at < count; ++at) {
    right_ones[bit] += values[at] >> bit & 1;
    if (at > 0) right_changes[bit] += (values[at] ^ values[at - 1]) >> bit & 1;
  }
  RC_ASSERT(ones[bit] == right_ones[bit]);
  RC_ASSERT(changes[bit] == right_changes[bit]);
}

}  // namespace
}  // namespace rngaudit::testing
