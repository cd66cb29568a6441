#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>

#include "audit/comparison/comparison.hpp"
#include "audit/findings/headline.hpp"
#include "audit/json/result_json.hpp"
#include "report/comparison/comparison_document.hpp"
#include "report/result/result_document.hpp"
#include "report/result/result_page.hpp"
#include "report/text/escape.hpp"
#include "report/wording.hpp"
#include "support/error.hpp"
#include "support/printable.hpp"
#include "tests/audit/sample_runs.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit {
namespace {

using namespace sample_runs;

TEST(Wording, ShowsPValuesInBothTailsAndBelowTheRangeOfADouble) {
  const auto shown = [](double p_value, double log10_p) {
    StatisticResult statistic = passing("gap", log10_p);
    statistic.p_value = p_value;
    return format_p(statistic);
  };
  EXPECT_EQ(shown(0.25, -0.602), "0.2500");
  EXPECT_EQ(shown(9.99e-8, -7.0004), "1.0e-7");
  EXPECT_EQ(shown(0, -499.699), "2.0e-500");
  EXPECT_EQ(shown(1, -20), "1 - 1.0e-20");
}

TEST(Wording, APassSaysHowManyTestsCouldNotRun) {
  EXPECT_EQ(headline(run_of({passing("ks"), {.id = "gap", .test = "gap"}})),
            "mine shows no flaw in 1 test on 64 MiB; 1 more could not run.");
}

TEST(Escape, SpellsOutWhatCannotBeShown) {
  EXPECT_EQ(printable("é\x1b\xff\xed\xa0\x80"), "é\\x1b\\xff\\xed\\xa0\\x80");
  EXPECT_EQ(shell_command({"a", "b c", "it's", "\n"}), "a 'b c' 'it'\\''s' $'\\x0a'");
}

RC_GTEST_PROP(Escape, LeavesNoMarkupAndOnlyValidText, (const std::string& text)) {
  const std::string escaped = escape_markup(text);
  RC_ASSERT(escaped.find_first_of("<>\"'\n\x1b") == std::string::npos);
  RC_ASSERT(valid_utf8(escaped) == escaped);
}

RC_GTEST_PROP(ResultJson, ReadsBackWhatItWrote, (const std::string& text, double number)) {
  RunResult run = run_of({failing("gap", kMiB), passing("ks")});
  run.source.spec = run.results[0].finding = text;
  run.results[0].value = number;
  const Audit audit{run, Speed{3, 0.5}, diff_results(run, run)};
  const std::string json = json_report(audit);
  const Audit read = parse_audit(json);
  RC_ASSERT(json_report(read) == json);
  RC_ASSERT(read.result.results[0].value == number);
  RC_ASSERT(read.result.verdict == Verdict::kFail);
  RC_ASSERT(read.verdict() == Verdict::kPass);
}

TEST(ResultJson, IsRefusedOrUsableWhicheverByteIsDamaged) {
  const RunResult run = run_of({failing("gap", 64 * kKiB)}, "a", 64 * kKiB);
  const std::string json = json_report(run);
  std::size_t refused = 0;
  for (std::size_t i = 0; i < json.size(); ++i) {
    std::string damaged = json;
    damaged[i] = '0';
    try {
      const RunResult read = parse_result(damaged);
      EXPECT_FALSE(doc::to_markdown(audit_document({read, {}, diff_results(run, read)})).empty());
    } catch (const Error&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, json.size() / 2);
}

TEST(Terminal, FoldsHundredsOfStatisticsButKeepsTheFailure) {
  std::vector<StatisticResult> statistics;
  statistics.reserve(148);
  for (int i = 0; i < 148; ++i) statistics.push_back(passing("template/" + std::to_string(i)));
  statistics[100] = failing("template/100", kMiB);
  const std::string text = doc::to_terminal(audit_document({run_of(statistics)}), false);
  EXPECT_LT(std::count(text.begin(), text.end(), '\n'), 20);
  EXPECT_NE(text.find("\ntemplate/100 "), std::string::npos);
  EXPECT_NE(text.find("template: 144 more"), std::string::npos);
}

TEST(Html, StaysUnderTwoMegabytesWithTooMuchToPlot) {
  std::vector<StatisticResult> statistics;
  for (int i = 0; i < 500; ++i) {
    statistics.push_back(failing("serial/" + std::to_string(i), kMiB));
    statistics.back().data["observed"].assign(256, 1.0 / 3);
  }
  RunResult run = run_of(statistics);
  run.sample.assign(16384, 1.0 / 300);
  EXPECT_LT(html_report(Audit{run}).size(), 2'000'000);
  EXPECT_LT(html_report(make_comparison(Comparison(8, {.audit = {run}}))).size(), 2'000'000);
}

TEST(Comparison, OrdersByFlawsAndNeverByPValues) {
  const auto contender = [](const std::string& name, const StatisticResult& statistic) {
    RunResult run = run_of({statistic});
    run.source.spec = name;
    return Contender{.audit = {run}};
  };
  std::string order;
  for (const Contender& each : make_comparison(
           {contender("a", failing("gap", kMiB)), contender("b", passing("gap", -1)),
            contender("c", failing("gap", kMiB, Severity::kMinor)),
            contender("d", passing("gap", -2)), contender("b", passing("gap", -0.4))})) {
    order += each.name + ",";
  }
  EXPECT_EQ(order, "b #2,d,b #5,c,a,");
}

}  // namespace
}  // namespace rngaudit
