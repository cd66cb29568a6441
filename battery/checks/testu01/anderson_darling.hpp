#pragma once

#include <span>

#include "battery/stats/tails.hpp"

namespace rngaudit::battery::testu01 {

// The tails of the Anderson-Darling statistic of a large uniform sample, to within 1%.
Tails anderson_darling_tails(double statistic);

// The statistic A^2 of a few numbers in ascending order, which should be uniform on [0, 1].
double anderson_darling(std::span<const double> sorted);

// TestU01's approximation of its right tail, for `count` >= 2 numbers.
double published_anderson_darling_p(std::size_t count, double statistic);

// Tails that hold for any count. Below 1,000 numbers there is only a bound on the right one.
Tails anderson_darling_tails(std::size_t count, double statistic);

}  // namespace rngaudit::battery::testu01
