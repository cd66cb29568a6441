#pragma once

#include <span>

#include "engines/numbers/number.hpp"
#include "input/request/input_request.hpp"

namespace rngaudit::input {

// Whether an input's first numbers are reals, and not integers.
bool are_reals(std::span<const engines::Number> sample, const InputRequest& request);

// Whether integers in a declared range could as well be reals with too few digits for a fraction.
bool may_be_rounded_reals(std::span<const engines::Number> sample, const InputRequest& request);

// Whether many of them end before their units, as 1.23457e+09 does.
bool have_lost_digits(std::span<const engines::Number> sample);

}  // namespace rngaudit::input
