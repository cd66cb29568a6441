#include "battery/kernels/hash.hpp"

#include <xxhash.h>

// Where the library has it, this header redirects the calls to the widest vector unit.
#if __has_include(<xxh_x86dispatch.h>) && defined(__x86_64__)
#include <xxh_x86dispatch.h>
#endif

#include <algorithm>
#include <memory>
#include <new>

#include "battery/kernels/widths.hpp"

namespace rngaudit::battery {

Hash128 hash128(std::span<const std::uint64_t> words) {
  const XXH128_hash_t hash = XXH3_128bits(words.data(), words.size_bytes());
  return {hash.low64, hash.high64};
}

Hash128 hash128_widened(std::span<const std::byte> bytes, std::size_t value_bytes) {
  const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(),
                                                                       XXH3_freeState);
  if (!state) throw std::bad_alloc();
  XXH3_128bits_reset(state.get());
  // Small enough that the widened values never leave the nearest cache.
  alignas(64) std::array<std::uint64_t, 2048> words;
  while (!bytes.empty()) {
    const auto piece = bytes.first(std::min(bytes.size(), words.size() * value_bytes));
    widen(piece, value_bytes, words);
    XXH3_128bits_update(state.get(), words.data(), piece.size() / value_bytes * sizeof words[0]);
    bytes = bytes.subspan(piece.size());
  }
  const XXH128_hash_t hash = XXH3_128bits_digest(state.get());
  return {hash.low64, hash.high64};
}

}  // namespace rngaudit::battery
