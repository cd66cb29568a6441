#include "audit/findings/consequences.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "battery/check_traits.hpp"
#include "battery/config/registry.hpp"

namespace rngaudit::audit {
namespace {

// Hyperplanes and the like are the generator's own structure, and survive a stuck bit. A relation
// with one term only restates that some bits are stuck.
bool is_structure(const battery::StatisticResult& statistic) {
  const auto read = battery::traits_of(statistic.test).relation;
  if (const auto relation = read == nullptr ? std::nullopt : read(statistic.data)) {
    return std::ranges::count_if(relation->coefficients, [](double h) { return h != 0; }) > 1;
  }
  return statistic.severity == battery::Severity::kMinor;
}

bool fails_on_rows(const TestStatistics& test) {
  return test.statistics[0]->verdict == battery::StatisticVerdict::kFail &&
         !test.statistics[0]->tolerated && !battery::traits_of(test.test).reads_rows_of.empty();
}

class PlainFlaw {
 public:
  PlainFlaw(const battery::RunResult& result, const battery::StatisticResult& statistic)
      : result_(result),
        statistic_(statistic),
        // A value that is wholly foreseen divides the p-value by the size of the range.
        foreseen_values_(-statistic.log10_p /
                         std::log10(static_cast<double>(result.source.domain.size()))) {}

  // Whether a statistic of the same test says the same in other words.
  bool is_restated_by(const battery::StatisticResult& other) const {
    if (other.plainness == 0) return explains(other);
    return fills_the_stream() ||
           (statistic_.where && other.where && statistic_.where->overlaps(*other.where));
  }

  bool explains(const battery::StatisticResult& other) const {
    const double values = values_at_failure(other);
    if (statistic_.where && values <= static_cast<double>(statistic_.where->first)) return false;
    if (statistic_.where && other.where) return statistic_.where->overlaps(*other.where);
    if (fills_the_stream()) return true;
    if (is_structure(other)) return false;
    // A search for rare events notices a few bad values, but only once they have come.
    if (statistic_.where && other.first_failure_bytes == statistic_.first_failure_bytes &&
        other.log10_p >= statistic_.log10_p)
      return true;
    // A count over n values has a noise of about sqrt(n), which fewer bad values cannot outweigh.
    const double spoilt =
        statistic_.where ? static_cast<double>(statistic_.where->last - statistic_.where->first) + 1
                         : foreseen_values_;
    return spoilt * spoilt >= values;
  }

 private:
  double values_at_failure(const battery::StatisticResult& statistic) const {
    return static_cast<double>(statistic.first_failure_bytes.value_or(result_.bytes)) /
           static_cast<double>(result_.source.domain.bytes_per_value());
  }

  // So little is left to chance that every test must fail.
  bool fills_the_stream() const {
    constexpr double kMost = 0.6;
    const std::vector<double>& sample = result_.sample;
    const bool is_constant =
        sample.size() == result_.values &&
        std::ranges::adjacent_find(sample, std::not_equal_to()) == sample.end();
    return is_constant || foreseen_values_ >= kMost * static_cast<double>(result_.values);
  }

  const battery::RunResult& result_;
  const battery::StatisticResult& statistic_;
  double foreseen_values_;
};

}  // namespace

FoldedFindings fold_findings(const battery::RunResult& result) {
  std::vector<TestStatistics> tests = findings_of(result);
  if (std::ranges::any_of(tests, fails_on_rows)) {
    // Rows that are not uniform give values that are not, so those failures say nothing more.
    const auto rest = std::stable_partition(tests.begin(), tests.end(), fails_on_rows);
    return {{tests.begin(), rest}, {rest, tests.end()}};
  }
  if (tests.empty() || plainness_of(*tests[0].statistics[0]) == 0) return {std::move(tests), {}};
  const battery::StatisticResult* const first = tests[0].statistics[0];
  const PlainFlaw flaw(result, *first);
  std::erase_if(tests[0].statistics, [&](auto* statistic) {
    return statistic != first && flaw.is_restated_by(*statistic);
  });
  FoldedFindings folded{{tests[0]}, {}};
  for (std::size_t i = 1; i < tests.size(); ++i) {
    const bool follows = std::ranges::all_of(
        tests[i].statistics, [&](auto* statistic) { return flaw.explains(*statistic); });
    (follows ? folded.consequences : folded.shown).push_back(tests[i]);
  }
  return folded;
}

}  // namespace rngaudit::audit
