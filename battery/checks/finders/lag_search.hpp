#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "battery/threads/workers.hpp"

// Searches for recurrences between values far apart. The values are fractions of 2^32, of which the
// top `bits` carry information, so all arithmetic is modulo their range.
namespace rngaudit::battery {

// x[n] = near_factor * x[n - near_lag] + far_factor * x[n - far_lag] + offset, to within
// `tolerance`; or the same with exclusive or.
struct LagRelation {
  bool is_xor = false;
  std::size_t near_lag = 0;
  std::size_t far_lag = 0;
  std::int32_t near_factor = 0;
  std::int32_t far_factor = 0;
  std::uint32_t offset = 0;
  std::uint32_t tolerance = 0;

  // How far x[n] is from its prediction.
  std::int32_t miss(std::span<const std::uint32_t> x, std::size_t n) const;
  // How many of x[first..first + count) are within the tolerance.
  std::size_t hits(std::span<const std::uint32_t> x, std::size_t first, std::size_t count) const;
};

// Both searches need this many values after the longest lag.
inline constexpr std::size_t kLagSearchMargin = 96;

// The sum, difference or exclusive or of two earlier values, give or take a carry.
// Requires bits >= 8 and x.size() >= max_lag + kLagSearchMargin.
std::optional<LagRelation> find_two_lags(std::span<const std::uint32_t> x, int bits,
                                         std::size_t max_lag, const Workers& workers);

// A small multiple of one earlier value, as in multiply-with-carry. The values beyond `max_lag`
// set how large a multiplier can be found. Same requirements.
std::optional<LagRelation> find_lagged_multiple(std::span<const std::uint32_t> x,
                                                std::size_t max_lag);

}  // namespace rngaudit::battery
