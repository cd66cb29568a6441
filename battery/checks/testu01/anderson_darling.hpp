#pragma once

#include "battery/stats/tails.hpp"

namespace rngaudit::battery::testu01 {

// The tails of the Anderson-Darling statistic of a large uniform sample, to within 1%.
Tails anderson_darling_tails(double statistic);

}  // namespace rngaudit::battery::testu01
