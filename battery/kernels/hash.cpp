#include "battery/kernels/hash.hpp"

#include <xxhash.h>

// Where the library has it, this header redirects the call to the widest vector unit.
#if __has_include(<xxh_x86dispatch.h>) && defined(__x86_64__)
#include <xxh_x86dispatch.h>
#endif

namespace rngaudit {

std::array<std::uint64_t, 2> hash128(std::span<const std::uint64_t> words) {
  const XXH128_hash_t hash = XXH3_128bits(words.data(), words.size_bytes());
  return {hash.low64, hash.high64};
}

}  // namespace rngaudit
