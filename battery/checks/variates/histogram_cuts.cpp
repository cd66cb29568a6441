#include "battery/checks/variates/histogram_cuts.hpp"

#include <algorithm>
#include <cmath>

namespace rngaudit::battery {
namespace {

// The least of 1, 2 or 5 times a power of ten that is at least `rough`.
double round_width(double rough) {
  const double power = std::pow(10, std::floor(std::log10(rough)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= rough) return factor * power;
  }
  return 10 * power;
}

}  // namespace

std::vector<double> histogram_cuts(const engines::Law& law) {
  constexpr double kMostBins = 90;
  constexpr double kTailLeftOut = 1e-5;
  const engines::LawInfo& info = law.info();
  if (!info.table.empty()) {
    std::vector<double> cuts = {std::nextafter(info.least, -INFINITY)};
    cuts.insert(cuts.end(), info.table.begin(), info.table.end());
    return cuts;
  }
  // A long tail would squeeze all the rest into one bin.
  const double low = law.quantile(engines::Split::lower(0.05));
  const double high = law.quantile(engines::Split::upper(0.05));
  const double reach = 1.5 * std::max(high - low, info.discrete ? 10 : 1e-3 * info.moments[1]);
  double from = std::max(law.quantile(engines::Split::lower(kTailLeftOut)), low - reach);
  double to = std::min(law.quantile(engines::Split::upper(kTailLeftOut)), high + reach);
  if (info.discrete) to = std::min(to + 1, info.most);
  if (info.discrete) from = std::max(from - 1, info.least);
  const double width =
      round_width(std::max((to - from) / kMostBins, info.discrete ? 1 : 1e-12 * to));
  const double shift = info.discrete ? -1 : 0;
  std::vector<double> cuts;
  for (double step = std::floor(from / width); cuts.size() < 2 || cuts.back() < to; ++step) {
    cuts.push_back(std::clamp(step * width + shift, info.least + shift, info.most));
  }
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  return cuts;
}

}  // namespace rngaudit::battery
