#pragma once

#include <array>
#include <cstdint>

#include "support/int128.hpp"

namespace rngaudit::engines {

using CounterBatch = std::array<std::uint32_t, 256>;

// The 16 ChaCha blocks from `counter` on, which must be a multiple of 16. The key's high 128 bits
// are 0, and the counter runs on into the nonce.
void chacha_blocks(Uint128 key, Uint128 counter, int rounds, CounterBatch& words);

// The 64 Philox4x32 blocks from `counter` on, which must be a multiple of 64. The key has 64 bits.
void philox_blocks(Uint128 key, Uint128 counter, int rounds, CounterBatch& words);

}  // namespace rngaudit::engines
