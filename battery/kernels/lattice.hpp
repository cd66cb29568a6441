#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace rngaudit::battery {

using Relation = std::vector<std::int64_t>;

// The highest `precision` that short_relations takes, so that its arithmetic fits in a word.
inline constexpr int kMostLatticeBits = 44;

// Short vectors h for which h . (x[n], ..., x[n + dimension - 1]) hardly changes with n, modulo 1.
// Each x is a fraction of 2^64, of which the top `precision` bits are read, and of those the last
// `noise_bits` are taken for noise. `x` must hold dimension + equations values.
// These are candidates from an LLL reduction, best first: most mean nothing.
std::vector<Relation> short_relations(std::span<const std::uint64_t> x, int dimension,
                                      int equations, int precision, int noise_bits);

}  // namespace rngaudit::battery
