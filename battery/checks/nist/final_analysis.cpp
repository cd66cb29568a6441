#include "battery/checks/nist/final_analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "battery/checks/nist/outcome.hpp"

namespace rngaudit::battery::nist {
namespace {

constexpr std::size_t kKeptPValues = 100;
constexpr double kLeastUniformity = 0.0001;

}  // namespace

void FinalAnalysis::add(double p) {
  const double printed = std::nearbyint(p * 1e6) / 1e6;
  if (first_p_values_.size() < kKeptPValues) first_p_values_.push_back(printed);
  // The program reads its six decimals back in single precision.
  const double read = static_cast<float>(printed);
  if (leaves_out_zeros_ && read == 0) return;
  ++histogram_[std::min(static_cast<std::size_t>(read * 10), histogram_.size() - 1)];
  ++sequences_;
  if (read >= kSignificance) ++passed_;
}

std::optional<double> FinalAnalysis::uniformity() const {
  const double expected = std::floor(static_cast<double>(sequences_) / 10);
  if (expected == 0) return {};
  double x = 0;
  for (const double count : histogram_) x += (count - expected) * (count - expected) / expected;
  return chi_square_p(9, x);
}

bool FinalAnalysis::proportion_is_marked() const {
  if (sequences_ == 0) return false;
  const auto count = static_cast<double>(sequences_);
  const double rate = 1 - kSignificance;
  const double margin = 3 * std::sqrt(rate * kSignificance / count);
  return passed_ < static_cast<std::uint64_t>((rate - margin) * count) ||
         passed_ > static_cast<std::uint64_t>((rate + margin) * count);
}

void FinalAnalysis::describe(Statistic& statistic) const {
  const auto p = uniformity();
  const bool uneven = p && *p < kLeastUniformity;
  const auto passed = static_cast<double>(passed_);
  const auto sequences = static_cast<double>(sequences_);
  statistic.value = disclosed(passed / std::max(sequences, 1.0));
  statistic.published_p = p;
  statistic.note = say("{} of {} sequences pass.", disclosed(passed_), disclosed(sequences_));
  if (proportion_is_marked()) statistic.note += " NIST marks the proportion.";
  if (uneven) statistic.note += " NIST marks the uniformity.";
  statistic.data = disclosed(PlotData{{"histogram", {histogram_.begin(), histogram_.end()}},
                                      {"passed", {passed}},
                                      {"sequences", {sequences}},
                                      {"proportion_marked", {proportion_is_marked() ? 1.0 : 0.0}},
                                      {"uniformity_marked", {uneven ? 1.0 : 0.0}}});
  statistic.data["p_values"] = first_p_values_;  // Each can be solved for its statistic.
  if (p) statistic.data["uniformity"] = disclosed(std::vector{*p});
}

std::optional<FinalAnalysisRow> read_final_analysis(const PlotData& data) {
  const auto number = [&](const std::string& name) -> std::optional<double> {
    const auto series = data.find(name);
    if (series == data.end() || series->second.size() != 1) return {};
    return series->second[0];
  };
  const auto histogram = data.find("histogram");
  const auto passed = number("passed");
  if (!passed || histogram == data.end() || histogram->second.size() != FinalAnalysisRow::kBins) {
    return {};
  }
  return FinalAnalysisRow{.histogram = histogram->second,
                          .uniformity = number("uniformity"),
                          .passed = *passed,
                          .sequences = number("sequences").value_or(0),
                          .uniformity_is_marked = number("uniformity_marked").value_or(0) != 0,
                          .proportion_is_marked = number("proportion_marked").value_or(0) != 0};
}

}  // namespace rngaudit::battery::nist
