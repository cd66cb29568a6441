#pragma once

#include <optional>
#include <span>

#include "engines/domain.hpp"

namespace rngaudit::input {

// The range that uniform integers came from: a customary one (bits, digits, dice) if the sample
// comes near enough to both its ends, and otherwise the sample's own. Requires a sample that is not
// empty and spans less than 2^64.
engines::Domain infer_integer_range(std::span<const Int128> sample);

// Whether the ends of a range that was inferred from `sample` single out two of its values. Those
// of a customary range do not, nor those of one that starts near 0 and is mostly filled, as 1..49.
bool are_ends_values(const engines::Domain& range, std::span<const Int128> sample);

// How far beyond an inferred range a later value of a sound source may lie.
std::uint64_t range_margin(const engines::Domain& domain, std::size_t sample_size);

// The index of a lone value far outside the range that all the others fill: a typing error or a
// total, which would otherwise stretch the range and fail a sound source.
std::optional<std::size_t> find_outlier(std::span<const Int128> sample);

}  // namespace rngaudit::input
