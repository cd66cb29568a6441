#pragma once

#include <optional>
#include <string>
#include <vector>

#include "audit/findings/findings.hpp"
#include "audit/result/audit.hpp"

namespace rngaudit::audit {

// One engine of a comparison.
struct Contender {
  std::string name;
  Audit audit;
  std::string saved_in;  // The file of a result from another run; empty when it was tested now.
};

using Comparison = std::vector<Contender>;

// Best first. Engines of one standing keep their order: p-values never rank them.
enum class Standing { kNoFlaw, kSuspect, kMinorFlaws, kMajorFlaws, kNoVerdict };

Standing standing_of(const battery::RunResult& result);

// Orders the contenders by standing, and gives each a name of its own.
Comparison make_comparison(std::vector<Contender> contenders);

// The most telling failure of each test that failed, tolerated or not.
Statistics flaws_of(const battery::RunResult& result);

std::optional<std::uint64_t> first_failure_of(const battery::RunResult& result);

// The tests of all the contenders, in the order in which they first occur.
std::vector<std::string> tests_of(const Comparison& comparison);

// The most telling statistic of `test`; null when the run did not have that test.
const battery::StatisticResult* result_of_test(const battery::RunResult& result,
                                               const std::string& test);

// Which to choose, in a sentence or two.
std::string advice(const Comparison& comparison);

// The format of schemas/comparison.schema.json.
std::string json_report(const Comparison& comparison);

constexpr auto names_of(Standing /*kind*/) {
  return std::array{"no-flaw", "suspect", "minor-flaws", "major-flaws", "no-verdict"};
}

}  // namespace rngaudit::audit
