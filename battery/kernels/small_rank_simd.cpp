#include "battery/kernels/small_rank.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/kernels/small_rank_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::battery::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// The last row clears its lowest bit from all the others, and is then left out.
int rank_of_words(std::uint64_t* rows, std::size_t count) {
  const hn::ScalableTag<std::uint64_t> tag;
  const std::size_t in_vectors = count - count % hn::Lanes(tag);
  int rank = 0;
  for (std::size_t left = count; left-- > 0;) {
    const std::uint64_t pivot = rows[left];
    if (pivot == 0) continue;
    ++rank;
    const std::uint64_t bit = pivot & -pivot;
    std::size_t at = 0;
    for (; at < HWY_MIN(left, in_vectors); at += hn::Lanes(tag)) {
      const auto row = hn::LoadU(tag, rows + at);
      const auto change =
          hn::IfThenElseZero(hn::TestBit(row, hn::Set(tag, bit)), hn::Set(tag, pivot));
      hn::StoreU(hn::Xor(row, change), tag, rows + at);
    }
    for (; at < left; ++at) rows[at] ^= (rows[at] & bit) != 0 ? pivot : 0;
  }
  return rank;
}

}  // namespace rngaudit::battery::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::battery {

HWY_EXPORT(rank_of_words);

int small_rank(std::span<std::uint64_t> rows) {
  return HWY_DYNAMIC_DISPATCH(rank_of_words)(rows.data(), rows.size());
}

}  // namespace rngaudit::battery
#endif
