#pragma once

#include <vector>

namespace rngaudit::battery::testu01 {

// Entry j is the chance that the sum of `terms` uniform numbers is at most `fraction` + j, for each
// j up to `terms`. Requires 0 <= fraction <= 1.
//
// This is the Irwin-Hall law, by the recurrence F[n](x) = (x F[n-1](x) + (n - x) F[n-1](x - 1)) /
// n. Its weights are positive, so it loses none of the digits that the usual alternating sum does.
inline std::vector<double> uniform_sum_chances(int terms, double fraction) {
  std::vector<double> chances(terms + 1, 1);
  for (int n = 1; n <= terms; ++n) {
    for (int j = n - 1; j >= 0; --j) {
      const double x = fraction + j;
      chances[j] = (x * chances[j] + (n - x) * (j > 0 ? chances[j - 1] : 0)) / n;
    }
  }
  return chances;
}

}  // namespace rngaudit::battery::testu01
