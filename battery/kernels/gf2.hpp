#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

// Linear algebra over GF(2). Bit i of a sequence or a row is bit i % 64 of its word i / 64.
namespace rngaudit::battery {

// Called now and then during a long computation, which it may end by throwing. May be empty.
using Poll = std::function<void()>;

// The degree of the shortest LFSR that gives the first `length` bits (Berlekamp and Massey).
std::uint64_t linear_complexity(std::span<const std::uint64_t> bits, std::uint64_t length,
                                const Poll& poll = {});

// The size of each rise of that degree, as the bits come one by one.
std::vector<std::uint64_t> linear_complexity_jumps(std::span<const std::uint64_t> bits,
                                                   std::uint64_t length, const Poll& poll = {});

// Brings a matrix, stored row after row, to echelon form. Returns the column of each pivot, in
// ascending order, so their number is the rank; the pivot rows then come first.
std::vector<std::size_t> reduce_to_echelon(std::span<std::uint64_t> matrix, std::size_t row_words,
                                           const Poll& poll = {});

// The columns that add up to zero and end earliest, in ascending order; empty at full column rank.
// Takes the matrix and the pivots that reduce_to_echelon left.
std::vector<std::size_t> first_dependency(std::span<const std::uint64_t> matrix,
                                          std::size_t row_words,
                                          const std::vector<std::size_t>& pivots);

}  // namespace rngaudit::battery
