#include <algorithm>
#include <array>
#include <bit>

#include "battery/checks/testu01/kernels/large_array.hpp"
#include "battery/checks/testu01/kernels/matrix_ranks.hpp"
#include "battery/checks/testu01/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/checks/testu01/kernels/matrix_ranks_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::battery::testu01::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// One matrix in each lane, with a row in each Word. Every row clears its lowest bit from the later
// ones, so no lane needs a branch.
template <class Word>
HWY_INLINE void rank_in_lanes(const PackedBits& bits, MatrixShape shape,
                              std::span<std::uint32_t> ranks) {
  const hn::ScalableTag<Word> tag;
  constexpr std::size_t kMatrices = hn::MaxLanes(tag);
  const std::size_t rows = shape.rows;
  LargeArray<Word> matrix(rows * kMatrices, 0);
  Word* const words = matrix.data();
  for (std::size_t first = 0; first < ranks.size(); first += kMatrices) {
    const std::size_t used = std::min(kMatrices, ranks.size() - first);
    for (std::size_t lane = 0, at = first * rows * shape.pitch; lane < used; ++lane) {
      for (std::size_t row = 0; row < rows; ++row, at += shape.pitch) {
        words[row * kMatrices + lane] = static_cast<Word>(bits.at(at) >> (64 - shape.columns));
      }
    }
    auto zeros = hn::Zero(tag);
    for (std::size_t row = 0; row < rows; ++row) {
      const auto pivot = hn::Load(tag, words + row * kMatrices);
      const auto bit = hn::And(pivot, hn::Sub(hn::Zero(tag), pivot));
      zeros = hn::Sub(zeros, hn::VecFromMask(tag, hn::Eq(pivot, hn::Zero(tag))));
      for (std::size_t later = row + 1; later < rows; ++later) {
        const auto other = hn::Load(tag, words + later * kMatrices);
        const auto change = hn::IfThenElseZero(hn::Eq(hn::And(other, bit), bit), pivot);
        hn::Store(hn::Xor(other, change), tag, words + later * kMatrices);
      }
    }
    std::array<Word, kMatrices> lost;
    hn::StoreU(zeros, tag, lost.data());
    for (std::size_t lane = 0; lane < used; ++lane)
      ranks[first + lane] = static_cast<std::uint32_t>(rows - lost[lane]);
  }
}

// Gaussian elimination, 64 columns at a time. It first works on those columns alone, and notes for
// each row which pivot rows must be added to it. Tables of their sums, as in the method of the four
// Russians, then bring the rest of each row up to date in one pass, 256 columns at a time.
class WideRank {
 public:
  explicit WideRank(MatrixShape shape)
      : shape_(shape),
        words_((shape.columns + 63) / 64),
        strips_((words_ + kStrip - 1) / kStrip),
        matrix_(strips_ * shape.rows * kStrip),
        lead_(shape.rows + 4),
        sums_(shape.rows + 4),
        tables_(8 * 256 * kStrip) {}

  std::uint32_t rank(const PackedBits& bits, std::size_t start) {
    const std::size_t rows = shape_.rows;
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t word = 0; word < strips_ * kStrip; ++word) {
        const int left = shape_.columns - 64 * static_cast<int>(word);
        *at(row, word) =
            left <= 0 ? 0
                      : bits.at(start + row * shape_.pitch + 64 * word) >> std::max(0, 64 - left);
      }
    }
    std::size_t rank = 0;
    for (std::size_t word = 0; word < words_ && rank < rows; ++word) {
      const std::size_t pivots = find_pivots(rank, word);
      for (std::size_t strip = (word + 1) / kStrip; word + 1 < words_ && strip < strips_; ++strip) {
        if (rows - rank < 400) {
          add_pivots<4>(rank, pivots, strip);
        } else {
          add_pivots<8>(rank, pivots, strip);
        }
      }
      rank += pivots;
    }
    return static_cast<std::uint32_t>(rank);
  }

 private:
  static constexpr std::size_t kStrip = 4;
  using Tag = hn::CappedTag<std::uint64_t, kStrip>;

  // A strip holds four words of every row.
  std::uint64_t* at(std::size_t row, std::size_t word) {
    return &matrix_[(word / kStrip * shape_.rows + row) * kStrip + word % kStrip];
  }

  // Moves the pivot rows of this word to `top` and on, and returns how many there are. Bit i of a
  // later row's entry in `sums_` then says whether it needs pivot row i, as that was before.
  std::size_t find_pivots(std::size_t top, std::size_t word) {
    const Tag tag;
    const std::size_t rows = shape_.rows;
    std::uint64_t* const lead = lead_.data();
    std::uint64_t* const sums = sums_.data();
    for (std::size_t row = top; row < rows; ++row) lead[row] = *at(row, word);
    std::fill(sums + top, sums + rows + 4, 0);
    std::fill(lead + rows, lead + rows + 4, 0);
    std::size_t count = 0;
    for (std::size_t row = top; row < rows; ++row) {
      if (lead[row] == 0) continue;
      const std::size_t place = top + count;
      if (row != place) {
        std::swap(lead[row], lead[place]);
        std::swap(sums[row], sums[place]);
        for (std::size_t first = word - word % kStrip; first < words_; first += kStrip) {
          std::swap_ranges(at(row, first), at(row, first) + kStrip, at(place, first));
        }
      }
      const auto pivot = hn::Set(tag, lead[place]), bit = hn::Set(tag, lead[place] & -lead[place]);
      const auto sum = hn::Set(tag, sums[place] | std::uint64_t{1} << count++);
      for (std::size_t later = row + 1; later < rows; later += hn::Lanes(tag)) {
        const auto other = hn::LoadU(tag, lead + later);
        const auto has = hn::VecFromMask(tag, hn::TestBit(other, bit));
        hn::StoreU(hn::Xor(other, hn::And(has, pivot)), tag, lead + later);
        hn::StoreU(hn::Xor(hn::LoadU(tag, sums + later), hn::And(has, sum)), tag, sums + later);
      }
    }
    return count;
  }

  template <std::size_t kBits>
  HWY_INLINE void add_pivots(std::size_t top, std::size_t count, std::size_t strip) {
    constexpr std::size_t kEntries = 1 << kBits;
    const Tag tag;
    const std::size_t rows = shape_.rows;
    std::uint64_t* const words = at(0, strip * kStrip);
    std::uint64_t* const tables = tables_.data();
    for (std::size_t lane = 0; lane < kStrip; lane += hn::Lanes(tag)) {
      for (std::size_t pivot = 0; pivot < 64; ++pivot) {
        std::uint64_t* const table = tables + pivot / kBits * kEntries * kStrip + lane;
        const std::size_t known = std::size_t{1} << pivot % kBits;
        if (known == 1) hn::Store(hn::Zero(tag), tag, table);
        if (pivot >= count) continue;
        const auto row = hn::Load(tag, words + (top + pivot) * kStrip + lane);
        for (std::size_t i = 0; i < known; ++i) {
          hn::Store(hn::Xor(row, hn::Load(tag, table + i * kStrip)), tag,
                    table + (known + i) * kStrip);
        }
      }
      for (std::size_t row = top + count; row < rows; ++row) {
        const std::uint64_t sum = sums_[row];
        auto total = hn::Load(tag, words + row * kStrip + lane);
#pragma GCC unroll 16
        for (std::size_t part = 0; part < 64 / kBits; ++part) {
          const std::size_t entry = part * kEntries + (sum >> part * kBits) % kEntries;
          total = hn::Xor(total, hn::Load(tag, tables + entry * kStrip + lane));
        }
        hn::Store(total, tag, words + row * kStrip + lane);
      }
    }
  }

  MatrixShape shape_;
  std::size_t words_;
  std::size_t strips_;
  Keys matrix_, lead_, sums_, tables_;
};

void RankMatrices(const PackedBits& bits, MatrixShape shape, std::span<std::uint32_t> ranks) {
  if (shape.columns <= 32) return rank_in_lanes<std::uint32_t>(bits, shape, ranks);
  if (shape.columns <= 64) return rank_in_lanes<std::uint64_t>(bits, shape, ranks);
  WideRank wide(shape);
  for (std::size_t i = 0; i < ranks.size(); ++i)
    ranks[i] = wide.rank(bits, i * shape.rows * shape.pitch);
}

}  // namespace
}  // namespace rngaudit::battery::testu01::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::battery::testu01 {

HWY_EXPORT(RankMatrices);

void rank_matrices(const PackedBits& bits, MatrixShape shape, std::span<std::uint32_t> ranks) {
  HWY_DYNAMIC_DISPATCH(RankMatrices)(bits, shape, ranks);
}

}  // namespace rngaudit::battery::testu01
#endif
