#include <algorithm>
#include <bit>
#include <cstring>

#include "battery/checks/testu01/kernels/group_kernels.hpp"
#include "battery/checks/testu01/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/checks/testu01/kernels/group_kernels_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::battery::testu01::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<std::uint32_t, 8>;
using SignedTag = hn::RebindToSigned<Tag>;
using Vector = hn::Vec<Tag>;
constexpr std::size_t kLanes = hn::MaxLanes(Tag());

// One group in each lane. Lanes past the last group repeat it.
class LaneGroups {
 public:
  HWY_INLINE LaneGroups(Groups groups, std::size_t first, std::size_t count)
      : words_(reinterpret_cast<const std::int32_t*>(groups.words + first * groups.size)),
        dropped_(groups.dropped),
        used_(std::min(kLanes, count - first)),
        starts_(hn::Mul(
            hn::Min(hn::Iota(SignedTag(), 0), hn::Set(SignedTag(), static_cast<int>(used_) - 1)),
            hn::Set(SignedTag(), static_cast<int>(groups.size)))) {}

  HWY_INLINE Vector word(std::size_t index) const {
    const auto words = hn::GatherIndex(SignedTag(), words_ + index, starts_);
    return hn::ShiftLeftSame(hn::BitCast(Tag(), words), dropped_);
  }
  std::size_t used() const { return used_; }

 private:
  const std::int32_t* words_;
  int dropped_;
  std::size_t used_;
  hn::Vec<SignedTag> starts_;
};

HWY_INLINE std::array<std::uint32_t, kLanes> lanes_of(Vector vector) {
  std::array<std::uint32_t, kLanes> lanes;
  hn::StoreU(vector, Tag(), lanes.data());
  return lanes;
}

void CountCellsHit(Groups groups, std::uint64_t cells, std::span<std::uint32_t> counts) {
  if (std::has_single_bit(cells) && cells <= 32) {
    const int shift = 32 - std::countr_zero(cells);
    for (std::size_t first = 0; first < counts.size(); first += kLanes) {
      const LaneGroups lanes(groups, first, counts.size());
      auto hit = hn::Zero(Tag());
      for (std::size_t i = 0; i < groups.size; ++i) {
        hit = hn::Or(hit, hn::Shl(hn::Set(Tag(), 1), hn::ShiftRightSame(lanes.word(i), shift)));
      }
      const auto sets = lanes_of(hit);
      for (std::size_t i = 0; i < lanes.used(); ++i) counts[first + i] = std::popcount(sets[i]);
    }
    return;
  }
  for (std::uint32_t& count : counts) {
    std::uint64_t hit = 0;
    for (std::size_t i = 0; i < groups.size; ++i) {
      hit |= std::uint64_t{1} << cell_of(*groups.words++, groups.dropped, cells);
    }
    count = std::popcount(hit);
  }
}

void GroupMaxima(Groups groups, std::span<double> maxima) {
  if (groups.size >= kLanes) {
    const auto at = [&](std::size_t i) HWY_ATTR {
      return hn::ShiftLeftSame(hn::LoadU(Tag(), groups.words + i), groups.dropped);
    };
    for (double& maximum : maxima) {
      auto most = at(groups.size - kLanes);
      for (std::size_t i = 0; i + kLanes < groups.size; i += kLanes) most = hn::Max(most, at(i));
      maximum = hn::GetLane(hn::MaxOfLanes(Tag(), most)) * 0x1p-32;
      groups.words += groups.size;
    }
    return;
  }
  for (std::size_t first = 0; first < maxima.size(); first += kLanes) {
    const LaneGroups lanes(groups, first, maxima.size());
    auto most = hn::Zero(Tag());
    for (std::size_t i = 0; i < groups.size; ++i) most = hn::Max(most, lanes.word(i));
    const auto words = lanes_of(most);
    for (std::size_t i = 0; i < lanes.used(); ++i) maxima[first + i] = words[i] * 0x1p-32;
  }
}

void GroupSums(Groups groups, std::span<double> sums) {
  for (double& sum : sums) {
    std::int64_t total = 0;
    for (std::size_t i = 0; i < groups.size; ++i) total += groups.words[i] << groups.dropped;
    groups.words += groups.size;
    sum = static_cast<double>(total) * 0x1p-32;
  }
}

// In four partial products on every target, so that all of them round alike.
void GroupProducts(Groups groups, std::span<double> products) {
  using Doubles = double __attribute__((vector_size(32)));
  constexpr std::size_t kPiece = 1024;
  std::array<double, kPiece> values;
  const std::size_t together = kPiece / groups.size;
  for (std::size_t first = 0; first < products.size(); first += together) {
    const std::size_t count = std::min(together, products.size() - first);
    const std::uint32_t* const words = groups.words + first * groups.size;
    for (std::size_t i = 0; i < count * groups.size; ++i) {
      // Only signed numbers become doubles in one instruction.
      values[i] = static_cast<std::int32_t>(words[i] << groups.dropped ^ 1U << 31) * 0x1p-32 + 0.5;
    }
    for (std::size_t group = 0; group < count; ++group) {
      const double* const own = &values[group * groups.size];
      Doubles parts{1, 1, 1, 1}, next;
      std::size_t i = 0;
      for (; i + 4 <= groups.size; i += 4) {
        std::memcpy(&next, own + i, sizeof next);
        parts *= next;
      }
      double product = (parts[0] * parts[2]) * (parts[1] * parts[3]);
      for (; i < groups.size; ++i) product *= own[i];
      products[first + group] = product;
    }
  }
}

void NumberOrders(Groups groups, std::span<std::uint64_t> orders) {
  // 12! fits in a lane, and so does 18! / 12!.
  constexpr std::size_t kLowDigits = 12;
  constexpr std::uint64_t kLowOrders = 479'001'600;
  const Tag tag;
  for (std::size_t first = 0; first < orders.size(); first += kLanes) {
    const LaneGroups lanes(groups, first, orders.size());
    Vector words[18];
    for (std::size_t i = 0; i < groups.size; ++i) words[i] = lanes.word(i);
    auto most = words[0];
    for (std::size_t i = 1; i < groups.size; ++i) most = hn::Max(most, words[i]);
    auto high = hn::Zero(tag), low = high;
    for (std::size_t left = groups.size; left > 1; --left) {
      auto found = hn::Zero(tag), digit = found, next_most = found;
      for (std::size_t i = 0; i + 1 < left; ++i) {
        const auto is_most = hn::VecFromMask(tag, hn::Eq(words[i], most));
        words[i] = hn::IfVecThenElse(hn::AndNot(found, is_most), words[left - 1], words[i]);
        next_most = hn::Max(next_most, words[i]);
        found = hn::Or(found, is_most);
        digit = hn::Sub(digit, found);
      }
      most = next_most;
      const auto radix = hn::Set(tag, static_cast<std::uint32_t>(left));
      if (left > kLowDigits) {
        high = hn::Add(hn::Mul(high, radix), digit);
      } else {
        low = hn::Add(hn::Mul(low, radix), digit);
      }
    }
    const auto highs = lanes_of(high), lows = lanes_of(low);
    for (std::size_t i = 0; i < lanes.used(); ++i) {
      orders[first + i] = highs[i] * kLowOrders + lows[i];
    }
  }
}

void Descend(Groups groups, std::uint32_t top, std::span<std::uint32_t> ends) {
  // Step by step across many groups, since each step must wait for the one before.
  constexpr std::size_t kTogether = 64;
  for (std::size_t first = 0; first < ends.size(); first += kTogether) {
    const auto some = ends.subspan(first, std::min(kTogether, ends.size() - first));
    std::ranges::fill(some, top);
    for (std::size_t step = 0; step < groups.size; ++step) {
      const std::uint32_t* word = groups.words + first * groups.size + step;
      for (std::uint32_t& end : some) {
        end = 1 + static_cast<std::uint32_t>(cell_of(*word, groups.dropped, end));
        word += groups.size;
      }
    }
  }
}

// The exponent of the lowest set bit as a float. For 0 it is some number below 32.
HWY_INLINE Vector trailing_zeros(Vector words) {
  const auto lowest = hn::BitCast(SignedTag(), hn::And(words, hn::Sub(hn::Zero(Tag()), words)));
  const auto real = hn::BitCast(Tag(), hn::ConvertTo(hn::Rebind<float, Tag>(), lowest));
  return hn::And(hn::Add(hn::ShiftRight<23>(real), hn::Set(Tag(), 1)), hn::Set(Tag(), 31));
}

// Stein's binary algorithm, on several vectors at once to hide its latency.
void PairDivisors(Groups pairs, int bits, std::span<std::uint32_t> divisors) {
  constexpr std::size_t kVectors = 5;
  const Tag tag;
  const auto odd_part = [](Vector words) HWY_ATTR { return hn::Shr(words, trailing_zeros(words)); };
  for (std::size_t first = 0; first < divisors.size(); first += kVectors * kLanes) {
    const auto start = [&](std::size_t v) {
      return std::min(first + v * kLanes, divisors.size() - 1);
    };
    Vector a[kVectors], b[kVectors], twos[kVectors];
    for (std::size_t v = 0; v < kVectors; ++v) {
      const LaneGroups lanes(pairs, start(v), divisors.size());
      const auto x = hn::ShiftRightSame(lanes.word(0), 32 - bits);
      const auto y = hn::ShiftRightSame(lanes.word(1), 32 - bits);
      const auto has_zero = hn::Eq(hn::Min(x, y), hn::Zero(tag));
      twos[v] = trailing_zeros(hn::Or(x, y));
      a[v] = hn::IfThenZeroElse(has_zero, odd_part(x));
      b[v] = hn::IfThenZeroElse(has_zero, odd_part(y));
    }
    // A finished lane has 0 in `a` and the odd divisor in `b`, and stays so.
    for (bool is_busy = true; is_busy;) {
      auto any = hn::Zero(tag);
      for (std::size_t v = 0; v < kVectors; ++v) {
        const auto least = hn::Min(a[v], b[v]);
        b[v] = odd_part(hn::Sub(hn::Max(a[v], b[v]), least));
        a[v] = least;
        any = hn::Or(any, least);
      }
      is_busy = !hn::AllTrue(tag, hn::Eq(any, hn::Zero(tag)));
    }
    for (std::size_t v = 0; v < kVectors; ++v) {
      const auto found = lanes_of(hn::Shl(b[v], twos[v]));
      std::copy_n(found.begin(), std::min(kLanes, divisors.size() - start(v)), &divisors[start(v)]);
    }
  }
}

double LaggedProducts(std::span<const std::uint32_t> words, int dropped, std::size_t lag) {
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i + lag < words.size(); ++i) {
    sum += std::uint64_t{words[i] << dropped} * (words[i + lag] << dropped) >> 16;
  }
  return static_cast<double>(sum) * 0x1p-48;
}

void CountRises(std::span<const std::uint32_t> words, int dropped, bool falls,
                std::array<std::uint64_t, 6>& counts) {
  constexpr std::size_t kPiece = 2048;
  const std::uint32_t flip = falls ? ~0U : 0;
  for (; words.size() > 6; words = words.subspan(std::min(kPiece, words.size() - 6))) {
    const std::size_t count = std::min(kPiece, words.size() - 6);
    std::array<std::uint8_t, kPiece + 6> rises;
    for (std::size_t i = 0; i < count + 5; ++i) {
      rises[i] = (words[i] << dropped ^ flip) <= (words[i + 1] << dropped ^ flip) ? 1 : 0;
    }
    std::array<std::uint8_t, kPiece> all;
    all.fill(1);
    for (std::size_t k = 0; k < counts.size(); ++k) {
      std::uint16_t sum = 0;
      for (std::size_t i = 0; i < count; ++i) {
        all[i] &= rises[i + k];
        sum = static_cast<std::uint16_t>(sum + all[i]);
      }
      counts[k] += sum;
    }
  }
}

}  // namespace
}  // namespace rngaudit::battery::testu01::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::battery::testu01 {

HWY_EXPORT(CountCellsHit);
HWY_EXPORT(GroupMaxima);
HWY_EXPORT(GroupSums);
HWY_EXPORT(GroupProducts);
HWY_EXPORT(NumberOrders);
HWY_EXPORT(Descend);
HWY_EXPORT(PairDivisors);
HWY_EXPORT(LaggedProducts);
HWY_EXPORT(CountRises);

void count_cells_hit(Groups groups, std::uint64_t cells, std::span<std::uint32_t> counts) {
  HWY_DYNAMIC_DISPATCH(CountCellsHit)(groups, cells, counts);
}

void group_maxima(Groups groups, std::span<double> maxima) {
  HWY_DYNAMIC_DISPATCH(GroupMaxima)(groups, maxima);
}

void group_sums(Groups groups, std::span<double> sums) {
  HWY_DYNAMIC_DISPATCH(GroupSums)(groups, sums);
}

void group_products(Groups groups, std::span<double> products) {
  HWY_DYNAMIC_DISPATCH(GroupProducts)(groups, products);
}

void number_orders(Groups groups, std::span<std::uint64_t> orders) {
  HWY_DYNAMIC_DISPATCH(NumberOrders)(groups, orders);
}

void descend(Groups groups, std::uint32_t top, std::span<std::uint32_t> ends) {
  HWY_DYNAMIC_DISPATCH(Descend)(groups, top, ends);
}

void pair_divisors(Groups pairs, int bits, std::span<std::uint32_t> divisors) {
  HWY_DYNAMIC_DISPATCH(PairDivisors)(pairs, bits, divisors);
}

double lagged_products(std::span<const std::uint32_t> words, int dropped, std::size_t lag) {
  return HWY_DYNAMIC_DISPATCH(LaggedProducts)(words, dropped, lag);
}

void count_rises(std::span<const std::uint32_t> words, int dropped, bool falls,
                 std::array<std::uint64_t, 6>& counts) {
  HWY_DYNAMIC_DISPATCH(CountRises)(words, dropped, falls, counts);
}

}  // namespace rngaudit::battery::testu01
#endif
