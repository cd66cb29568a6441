#include <algorithm>
#include <array>
#include <cstring>

#include "battery/kernels/scan.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/kernels/scan_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::battery::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Value>
HWY_INLINE Value load_one(const std::byte* at) {
  Value value;
  std::memcpy(&value, at, sizeof value);
  return value;
}

#if HWY_TARGET == HWY_SCALAR

std::size_t repeat_from(const std::byte*, std::size_t, std::size_t from, std::size_t) {
  return from;
}
std::size_t steps_from(const std::byte*, std::size_t, std::size_t from, std::size_t,
                       std::uint64_t) {
  return from;
}

#else

using WordTag = hn::CappedTag<std::uint64_t, 8>;

template <class Value>
HWY_INLINE auto load_values(const std::byte* at) {
  const auto* const bytes = reinterpret_cast<const std::uint8_t*>(at);
  return hn::BitCast(hn::Repartition<Value, WordTag>(),
                     hn::LoadU(hn::Repartition<std::uint8_t, WordTag>(), bytes));
}

// Skips four vectors at a time while `residue` has no word of 0.
template <class Residue>
HWY_INLINE std::size_t skip_nonzero(std::size_t size, std::size_t at, const Residue& residue) {
  const WordTag tag;
  const std::size_t step = 8 * hn::Lanes(tag);
  const auto is_zero = [&](std::size_t place) HWY_ATTR {
    return hn::Eq(hn::BitCast(tag, residue(place)), hn::Zero(tag));
  };
  for (; at + 4 * step <= size; at += 4 * step) {
    const auto first = hn::Or(is_zero(at), is_zero(at + step));
    if (!hn::AllFalse(tag, hn::Or(first, hn::Or(is_zero(at + 2 * step), is_zero(at + 3 * step))))) {
      break;
    }
  }
  return at;
}

std::size_t repeat_from(const std::byte* bytes, std::size_t size, std::size_t from,
                        std::size_t lag) {
  return skip_nonzero(size, from, [&](std::size_t at) HWY_ATTR {
    return hn::Xor(load_values<std::uint64_t>(bytes + at),
                   load_values<std::uint64_t>(bytes + at - lag));
  });
}

template <class Value>
HWY_INLINE std::size_t steps_of(const std::byte* bytes, std::size_t size, std::size_t from,
                                std::uint64_t mask) {
  const hn::Repartition<Value, WordTag> tag;
  return skip_nonzero(size, from, [&](std::size_t at) HWY_ATTR {
    const auto middle = load_values<Value>(bytes + at - sizeof(Value));
    const auto ends =
        hn::Add(load_values<Value>(bytes + at), load_values<Value>(bytes + at - 2 * sizeof(Value)));
    return hn::And(hn::Sub(ends, hn::Add(middle, middle)), hn::Set(tag, static_cast<Value>(mask)));
  });
}

std::size_t steps_from(const std::byte* bytes, std::size_t size, std::size_t from,
                       std::size_t width, std::uint64_t mask) {
  if (width == 1) return steps_of<std::uint8_t>(bytes, size, from, mask);
  if (width == 2) return steps_of<std::uint16_t>(bytes, size, from, mask);
  if (width == 4) return steps_of<std::uint32_t>(bytes, size, from, mask);
  return steps_of<std::uint64_t>(bytes, size, from, mask);
}

#endif

// The rest are plain loops, which the compiler vectorises for each instruction set.
std::size_t stuck_from(const std::byte* bytes, std::size_t size, std::size_t at, std::size_t piece,
                       std::size_t width, std::uint64_t mask) {
  for (; at + piece <= size; at += piece) {
    std::uint64_t any = 0, all = UINT64_MAX;
    for (std::size_t part = at; part < at + piece; part += 128) {
      for (std::size_t word = 0; word < 16; ++word) {
        any |= load_one<std::uint64_t>(bytes + part + 8 * word);
        all &= load_one<std::uint64_t>(bytes + part + 8 * word);
      }
    }
    for (std::size_t shift = 32; shift >= 8 * width; shift /= 2)
      any |= any >> shift, all &= all >> shift;
    if ((~(any ^ all) & mask) != 0) return at;
  }
  return size;
}

template <class Value>
HWY_INLINE bool any_of_four(const std::byte* bytes, std::size_t count,
                            const std::uint64_t* wanted) {
  const auto a = static_cast<Value>(wanted[0]), b = static_cast<Value>(wanted[1]);
  const auto c = static_cast<Value>(wanted[2]), d = static_cast<Value>(wanted[3]);
  const auto ones_if = [](bool is_true) { return static_cast<Value>(is_true ? ~0ULL : 0); };
  Value found = 0;
  for (std::size_t at = 0; at < count; ++at) {
    const auto value = load_one<Value>(bytes + at * sizeof(Value));
    found = static_cast<Value>(found | ones_if(value == a) | ones_if(value == b) |
                               ones_if(value == c) | ones_if(value == d));
  }
  return found != 0;
}

bool any_wanted(const std::byte* bytes, std::size_t size, std::size_t width,
                const std::uint64_t* wanted) {
  if (width == 1) return any_of_four<std::uint8_t>(bytes, size, wanted);
  if (width == 2) return any_of_four<std::uint16_t>(bytes, size / 2, wanted);
  if (width == 4) return any_of_four<std::uint32_t>(bytes, size / 4, wanted);
  return any_of_four<std::uint64_t>(bytes, size / 8, wanted);
}

// One bit for each of 64 values.
template <class Value>
HWY_INLINE std::uint64_t clear_among_64(const std::byte* bytes, Value mask) {
  std::uint64_t hits = 0;
#if HWY_TARGET == HWY_SCALAR
  for (std::size_t at = 0; at < 64; ++at) {
    hits |= std::uint64_t{(load_one<Value>(bytes + at * sizeof(Value)) & mask) == 0} << at;
  }
#else
  const hn::Repartition<Value, WordTag> tag;
  for (std::size_t at = 0; at < 64; at += hn::Lanes(tag)) {
    const auto masked = hn::And(load_values<Value>(bytes + at * sizeof(Value)), hn::Set(tag, mask));
    std::uint64_t bits = 0;
    hn::StoreMaskBits(tag, hn::Eq(masked, hn::Zero(tag)), reinterpret_cast<std::uint8_t*>(&bits));
    hits |= bits << at;
  }
#endif
  return hits;
}

template <class Value>
HWY_INLINE std::size_t list_clear_of(const std::byte* bytes, std::size_t count, std::uint64_t mask,
                                     std::uint32_t* places) {
  std::size_t found = 0;
  std::uint32_t at = 0;
  for (; at + 64 <= count; at += 64) {
    std::uint64_t hits = clear_among_64(bytes + at * sizeof(Value), static_cast<Value>(mask));
    // Most stretches have few hits, and writing three regardless spares a branch taken at random.
    std::size_t next = found;
    found += __builtin_popcountll(hits);
    do {
      for (int thrice = 0; thrice < 3; ++thrice, hits &= hits - 1) {
        places[next++] = at + __builtin_ctzll(hits | std::uint64_t{1} << 63);
      }
    } while (hits != 0);
  }
  for (; at < count; ++at) {
    if ((load_one<Value>(bytes + at * sizeof(Value)) & mask) == 0) places[found++] = at;
  }
  return found;
}

std::size_t list_clear_values(const std::byte* bytes, std::size_t count, std::size_t width,
                              std::uint64_t mask, std::uint32_t* places) {
  if (width == 1) return list_clear_of<std::uint8_t>(bytes, count, mask, places);
  if (width == 2) return list_clear_of<std::uint16_t>(bytes, count, mask, places);
  if (width == 4) return list_clear_of<std::uint32_t>(bytes, count, mask, places);
  return list_clear_of<std::uint64_t>(bytes, count, mask, places);
}

std::uint64_t ones_in(const std::byte* bytes, std::size_t size) {
  std::uint64_t ones = 0;
#pragma GCC unroll 8
  for (std::size_t word = 0; word < size / 8; ++word) {
    ones += __builtin_popcountll(load_one<std::uint64_t>(bytes + 8 * word));
  }
  for (std::size_t at = size / 8 * 8; at < size; ++at) {
    ones += __builtin_popcountll(load_one<std::uint8_t>(bytes + at));
  }
  return ones;
}

float pearson(const std::uint32_t* after, const std::uint32_t* before, const float* chances,
              const float* inverses, std::size_t cells, float count) {
  const hn::CappedTag<float, 8> tag;
  const hn::RebindToSigned<decltype(tag)> whole;
  const auto load = [&](const std::uint32_t* at) HWY_ATTR {
    return hn::LoadU(whole, reinterpret_cast<const std::int32_t*>(at));
  };
  std::array<float, 8> sums;
  for (std::size_t lane = 0; lane < 8; lane += hn::Lanes(tag)) {
    const auto term = [&](std::size_t cell) HWY_ATTR {
      const auto observed = hn::ConvertTo(tag, hn::Sub(load(after + cell), load(before + cell)));
      const auto excess =
          hn::Sub(observed, hn::Mul(hn::Set(tag, count), hn::LoadU(tag, chances + cell)));
      return hn::Mul(hn::Mul(excess, excess), hn::LoadU(tag, inverses + cell));
    };
    auto sum = hn::Zero(tag);
    for (std::size_t cell = lane; cell < cells; cell += 32) {
      sum = hn::Add(sum, hn::Add(hn::Add(term(cell), term(cell + 8)),
                                 hn::Add(term(cell + 16), term(cell + 24))));
    }
    hn::StoreU(sum, tag, &sums[lane]);
  }
  return ((sums[0] + sums[1]) + (sums[2] + sums[3])) + ((sums[4] + sums[5]) + (sums[6] + sums[7]));
}

}  // namespace
}  // namespace rngaudit::battery::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::battery {

HWY_EXPORT(repeat_from);
HWY_EXPORT(steps_from);
HWY_EXPORT(stuck_from);
HWY_EXPORT(any_wanted);
HWY_EXPORT(list_clear_values);
HWY_EXPORT(ones_in);
HWY_EXPORT(pearson);

std::size_t skip_to_repeat(Bytes bytes, std::size_t from, std::size_t lag) {
  return HWY_DYNAMIC_DISPATCH(repeat_from)(bytes.data(), bytes.size(), from, lag);
}

std::size_t skip_to_even_steps(Bytes bytes, std::size_t from, std::size_t width,
                               std::uint64_t mask) {
  return HWY_DYNAMIC_DISPATCH(steps_from)(bytes.data(), bytes.size(), from, width, mask);
}

std::size_t find_stuck_piece(Bytes bytes, std::size_t from, std::size_t piece, std::size_t width,
                             std::uint64_t mask) {
  return HWY_DYNAMIC_DISPATCH(stuck_from)(bytes.data(), bytes.size(), from, piece, width, mask);
}

void find_clear_values(Bytes bytes, std::size_t width, std::uint64_t mask,
                       std::vector<std::uint32_t>& places) {
  constexpr std::size_t kPiece = 4096;
  std::array<std::uint32_t, kPiece + 3> found;
  places.clear();
  const std::size_t values = bytes.size() / width;
  for (std::uint32_t start = 0; start < values; start += kPiece) {
    const std::size_t count = HWY_DYNAMIC_DISPATCH(list_clear_values)(
        &bytes[start * width], std::min(kPiece, values - start), width, mask, found.data());
    const auto added = places.insert(places.end(), found.begin(), found.begin() + count);
    std::for_each(added, places.end(), [start](std::uint32_t& place) { place += start; });
  }
}

bool holds_any(Bytes bytes, std::size_t width, std::span<const std::uint64_t, 4> wanted) {
  return HWY_DYNAMIC_DISPATCH(any_wanted)(bytes.data(), bytes.size(), width, wanted.data());
}

std::uint64_t count_ones(Bytes bytes) {
  return HWY_DYNAMIC_DISPATCH(ones_in)(bytes.data(), bytes.size());
}

void count_bytes(Bytes bytes, std::uint32_t* counts) {
  std::size_t at = 0;
  for (std::array<std::uint64_t, 4> words; at + sizeof words <= bytes.size(); at += sizeof words) {
    std::memcpy(words.data(), &bytes[at], sizeof words);
#pragma GCC unroll 32
    for (std::size_t byte = 0; byte < sizeof words; ++byte)
      ++counts[words[byte / 8] >> byte % 8 * 8 & 255];
  }
  for (; at < bytes.size(); ++at) ++counts[static_cast<std::uint8_t>(bytes[at])];
}

float pearson_of_difference(const std::uint32_t* after, const std::uint32_t* before,
                            std::span<const float> chances, const float* inverses, float count) {
  return HWY_DYNAMIC_DISPATCH(pearson)(after, before, chances.data(), inverses, chances.size(),
                                       count);
}

}  // namespace rngaudit::battery
#endif
