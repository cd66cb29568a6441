#pragma once

#include <array>
#include <cstdint>
#include <span>

// Counting bits, on the widest vector unit that the machine has.
namespace rngaudit {

using BitCounts = std::array<std::uint64_t, 64>;

// Adds to counts[b] the number of words whose bit b is set.
void add_set_bits(std::span<const std::uint64_t> words, BitCounts& counts);

// Adds to counts[b] the number of i at which a[i] and b[i] differ in bit b. One length.
void add_differing_bits(std::span<const std::uint64_t> a, std::span<const std::uint64_t> b,
                        BitCounts& counts);

// The number of bits in which a[0..count) and b[0..count) differ.
std::uint64_t hamming_distance(const std::uint64_t* a, const std::uint64_t* b, std::size_t count);

// weights[i] = the number of ones in words[i] & mask. One length.
void hamming_weights(std::span<const std::uint64_t> words, std::uint64_t mask,
                     std::span<std::uint8_t> weights);

}  // namespace rngaudit
