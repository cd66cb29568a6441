#pragma once

#include <string>
#include <vector>

#include "audit/findings/findings.hpp"
#include "battery/result.hpp"
#include "report/text/document.hpp"

// The phrases that every format shares, so that all of them say the same.
namespace rngaudit::report {

// "0.37", "2.1e-5000", and "1 - 4.0e-9" for a statistic that is too regular.
std::string format_p(const battery::StatisticResult& statistic);

std::string format_statistic(double value);
std::string format_duration(double seconds);

std::vector<std::string> lines_of(const std::string& text);

// "FAIL" or "pass"; a tolerated failure is "tolerated".
doc::Text verdict_label(const battery::StatisticResult& statistic);
doc::Text verdict_label(battery::Verdict verdict);

// "FAIL (major)".
doc::Text finding_label(const battery::StatisticResult& statistic);

// The finding, with its place, and the statistic and the p-value behind it.
std::string finding_line(const battery::StatisticResult& statistic);

// Stands for the tests that are folded under the first finding. Requires at least one.
std::string consequences_line(const std::vector<audit::TestStatistics>& consequences);

// Why a statistic was skipped, or else its note.
const std::string& remark_of(const battery::StatisticResult& statistic);

// What a test asks, in one line; empty for one that this release does not have.
std::string meaning_of_test(const std::string& test);

// Why the run ended, as in "stopped at the first failure".
std::string_view stop_phrase(const battery::RunResult& result);

}  // namespace rngaudit::report
