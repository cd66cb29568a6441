#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "battery/check_traits.hpp"
#include "battery/stats/statistic.hpp"

namespace rngaudit::battery::nist {

// A sequence fails a test of the standard with a p-value below this.
inline constexpr double kSignificance = 0.01;

// One row of NIST's final analysis (SP 800-22, section 4.2), with its program's rounding.
class FinalAnalysis {
 public:
  // The program writes 0 where an excursion test does not apply, and so leaves out every p-value
  // of those tests that rounds to 0.
  explicit FinalAnalysis(bool leaves_out_zeros) : leaves_out_zeros_(leaves_out_zeros) {}

  void add(double p);

  // Sets the value to the proportion passing, the published p-value to that of the uniformity
  // test, the note, and the series that docs/nist.md lists.
  void describe(Statistic& statistic) const;

 private:
  std::optional<double> uniformity() const;
  bool proportion_is_marked() const;

  bool leaves_out_zeros_;
  std::array<double, 10> histogram_{};
  std::uint64_t sequences_ = 0;
  std::uint64_t passed_ = 0;
  std::vector<double> first_p_values_;
};

// What `describe` wrote, for CheckTraits::final_analysis.
std::optional<FinalAnalysisRow> read_final_analysis(const PlotData& data);

}  // namespace rngaudit::battery::nist
