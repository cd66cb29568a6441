#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

// Counting bits, on the widest vector unit that the machine has.
namespace rngaudit::battery {

using BitCounts = std::array<std::uint64_t, 64>;

// Adds to counts[b] the number of words whose bit b is set.
void add_set_bits(std::span<const std::uint64_t> words, BitCounts& counts);

// Adds to counts[b] the number of i at which a[i] and b[i] differ in bit b. One length.
void add_differing_bits(std::span<const std::uint64_t> a, std::span<const std::uint64_t> b,
                        BitCounts& counts);

// The same two for values of 1, 2, 4 or 8 bytes. The second compares each value with the next.
void add_set_bits(std::span<const std::byte> bytes, std::size_t value_bytes, BitCounts& counts);
void add_changed_bits(std::span<const std::byte> bytes, std::size_t value_bytes, BitCounts& counts);

// The number of bits in which a[0..count) and b[0..count) differ.
std::uint64_t hamming_distance(const std::uint64_t* a, const std::uint64_t* b, std::size_t count);

// Cuts words into pieces of 8, 16, 32 or 64 bits, and appends for each twice its excess of ones
// over zeros, plus its lowest bit. For random bits, that is above 0 exactly half of the time.
void append_balances(std::span<const std::uint64_t> words, int piece_bits,
                     std::vector<std::int32_t>& balances);

}  // namespace rngaudit::battery
