#pragma once

#include <span>

#include "battery/stats/tails.hpp"

namespace rngaudit::battery {

// The tails of the sum of `draws` independent scores, each of which is scores[i] with chances[i].
// They come from the saddlepoint, after moving the sum half a step towards its mean. The scores
// must have mean 0, and at least two that can occur must differ. Requires draws > 0.
Tails score_sum_tails(std::span<const double> chances, std::span<const double> scores, double draws,
                      double sum);

}  // namespace rngaudit::battery
