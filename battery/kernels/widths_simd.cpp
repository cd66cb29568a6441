#include <cstring>

#include "battery/kernels/widths.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/kernels/widths_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::battery::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Each word is copied to every lane, and each lane shifts its own value down. Compilers unpack in
// several steps instead, which takes three times as long for bytes.
template <class Narrow>
HWY_INLINE void widen_from(const std::byte* HWY_RESTRICT bytes, std::size_t count,
                           std::uint64_t* HWY_RESTRICT values) {
  constexpr std::size_t kPerWord = 8 / sizeof(Narrow), kBits = 8 * sizeof(Narrow);
  constexpr std::uint64_t kShifts[] = {0,         kBits,     2 * kBits, 3 * kBits,
                                       4 * kBits, 5 * kBits, 6 * kBits, 7 * kBits};
  const hn::CappedTag<std::uint64_t, kPerWord> tag;
  std::size_t at = 0;
  for (; kPerWord > 2 && at + kPerWord <= count; at += kPerWord) {
    std::uint64_t word;
    std::memcpy(&word, bytes + at * sizeof(Narrow), sizeof word);
    for (std::size_t lane = 0; lane < kPerWord; lane += hn::Lanes(tag)) {
      const auto shifted = hn::Shr(hn::Set(tag, word), hn::LoadU(tag, kShifts + lane));
      hn::StoreU(hn::And(shifted, hn::Set(tag, UINT64_MAX >> (64 - kBits))), tag,
                 values + at + lane);
    }
  }
  for (; at < count; ++at) {
    Narrow value;
    std::memcpy(&value, bytes + at * sizeof value, sizeof value);
    values[at] = value;
  }
}

template <class Narrow>
HWY_INLINE void narrow_to(const std::uint64_t* HWY_RESTRICT values, std::size_t count,
                          std::byte* HWY_RESTRICT bytes) {
  for (std::size_t at = 0; at < count; ++at) {
    const auto value = static_cast<Narrow>(values[at]);
    std::memcpy(bytes + at * sizeof value, &value, sizeof value);
  }
}

void widen_any(const std::byte* bytes, std::size_t size, std::size_t width, std::uint64_t* values) {
  if (width == 1) return widen_from<std::uint8_t>(bytes, size, values);
  if (width == 2) return widen_from<std::uint16_t>(bytes, size / 2, values);
  widen_from<std::uint32_t>(bytes, size / 4, values);
}

void narrow_any(const std::uint64_t* values, std::size_t count, std::size_t width,
                std::byte* bytes) {
  if (width == 1) return narrow_to<std::uint8_t>(values, count, bytes);
  if (width == 2) return narrow_to<std::uint16_t>(values, count, bytes);
  narrow_to<std::uint32_t>(values, count, bytes);
}

}  // namespace
}  // namespace rngaudit::battery::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::battery {

HWY_EXPORT(widen_any);
HWY_EXPORT(narrow_any);

void widen(std::span<const std::byte> bytes, std::size_t value_bytes,
           std::span<std::uint64_t> values) {
  HWY_DYNAMIC_DISPATCH(widen_any)(bytes.data(), bytes.size(), value_bytes, values.data());
}

void narrow(std::span<const std::uint64_t> values, std::size_t value_bytes,
            std::span<std::byte> bytes) {
  HWY_DYNAMIC_DISPATCH(narrow_any)(values.data(), values.size(), value_bytes, bytes.data());
}

}  // namespace rngaudit::battery
#endif
