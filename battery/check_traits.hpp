#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "battery/stats/statistic.hpp"
#include "engines/rows/kind.hpp"

namespace rngaudit::battery {

// A finding that the sum of coefficients[i] * u[n + i] is constant modulo 1.
struct NamedRelation {
  std::vector<double> coefficients;
  bool of_whole_successive_values = true;  // False when u skips values, or is some of their bits.
};

// One row of the final analysis of SP 800-22, section 4.2.
struct FinalAnalysisRow {
  static constexpr std::size_t kBins = 10;

  std::vector<double> histogram;     // Of the sequences' p-values, in kBins equal bins.
  std::optional<double> uniformity;  // The p-value of that histogram; absent for few sequences.
  double passed = 0;
  double sequences = 0;
  bool uniformity_is_marked = false;
  bool proportion_is_marked = false;
};

// What code outside a check may know of it. No such code tests for a check's name, and only a plot
// knows the names of the series that it draws.
struct CheckTraits {
  // A plot is chosen by the series that a statistic has. These say what the series cannot.
  enum class Plot {
    kBySeries,
    kValueCells,  // With as many cells as values, each cell is one value.
    kHistogram,   // The run's histogram of variates shows the flaw best.
    kQuantiles,   // The run's Q-Q plot does.
  };

  // Its failure is the cause of whatever else then fails, so reports put it first.
  bool is_root_cause = false;
  // False when it judges something else than the tested values, which may then be the same in two
  // runs although the generator has changed.
  bool judges_the_stream = true;
  // It reads variates as they were given, where other checks read their ranks.
  bool reads_variates = false;
  // It reads rows of these kinds as they were given, and is added to a battery that gets them.
  engines::KindSet reads_rows_of;
  // It judges how often each value comes, whatever their order.
  bool judges_the_distribution = false;
  // Its statistics are the moments of variates, in the order of LawInfo::moments.
  bool gives_moments = false;
  Plot plot = Plot::kBySeries;

  // Each reads one fact from a statistic's plot data, and is null for a check without such facts.
  // The data may be that of any release, edited by hand or thinned by --no-sample, so no series is
  // taken for granted.
  std::optional<NamedRelation> (*relation)(const PlotData&) = nullptr;
  // For each bit from the lowest, its excess of ones in standard deviations; or empty.
  std::span<const double> (*bit_biases)(const PlotData&) = nullptr;
  std::optional<FinalAnalysisRow> (*final_analysis)(const PlotData&) = nullptr;
};

}  // namespace rngaudit::battery
