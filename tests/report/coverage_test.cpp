#include <gmock/gmock.h>

#include "audit/comparison/comparison.hpp"
#include "audit/findings/consequences.hpp"
#include "audit/findings/coverage.hpp"
#include "audit/findings/headline.hpp"
#include "audit/findings/places.hpp"
#include "audit/json/result_json.hpp"
#include "report/comparison/comparison_document.hpp"
#include "report/result/junit.hpp"
#include "report/result/result_document.hpp"
#include "report/result/result_page.hpp"
#include "report/result/stream_strip.hpp"
#include "tests/audit/sample_runs.hpp"

namespace rngaudit {
namespace {

using namespace sample_runs;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

// 64 MiB of a file of 32-bit words.
RunResult file_run(std::vector<StatisticResult> statistics, std::optional<std::uint64_t> length) {
  RunResult run = run_of(std::move(statistics));
  run.source = {.spec = "f",
                .domain = Domain::of_bits(32),
                .format = "raw",
                .length = length,
                .is_recording = true};
  return run;
}

// Each is made from the saved result.
std::vector<std::string> all_reports(const RunResult& run) {
  const Audit audit = parse_audit(json_report(run));
  return {doc::to_terminal(audit_document(audit), false), doc::to_markdown(audit_document(audit)),
          html_report(audit), junit_report(audit)};
}

StatisticResult plain_flaw(double spoilt_values, std::optional<Place> where) {
  StatisticResult statistic = failing("stuck/value", 64 * kMiB);
  statistic.log10_p = -9.6 * spoilt_values;
  statistic.plainness = 2;
  statistic.where = where;
  return statistic;
}

StatisticResult planes() {
  StatisticResult statistic = failing("spectral/dim3", 64 * kMiB);
  statistic.data = {{"relation", {9, -6, 1}}, {"stride", {1}}};
  return statistic;
}

std::vector<std::string> folded_tests(std::vector<StatisticResult> statistics) {
  const RunResult run = file_run(std::move(statistics), {});
  std::vector<std::string> names;
  for (const TestStatistics& test : fold_findings(run).consequences) names.push_back(test.test);
  return names;
}

TEST(Headline, SaysWhatWasLeftUnreadAndWhy) {
  RunResult run = file_run({passing("ks")}, 512 * kMiB);
  EXPECT_EQ(headline(run),
            "f shows no flaw in 1 test on the first 64 MiB of 2 GiB. To test all of it, give "
            "--max-bytes 2G.");
  for (const std::string& text : all_reports(run))
    EXPECT_THAT(text, HasSubstr("first 64 MiB of 2 GiB"));
  run.source.length = run.values + 1;
  EXPECT_THAT(
      headline(run),
      HasSubstr("67,108,864 of 67,108,868 bytes. To test all of it, give --max-bytes 65M."));
  run.checks_finished = true;
  EXPECT_THAT(headline(run), Not(HasSubstr("--max-bytes")));
  run.source.length.reset();
  run.stop = Stop::kTimeLimit;
  EXPECT_THAT(headline(run),
              HasSubstr("first 64 MiB (more may follow). To test more, raise --max-time."));
  run.stop = Stop::kEndOfInput;
  EXPECT_EQ(headline(run), "f shows no flaw in 1 test on 64 MiB.");
}

TEST(Summary, SaysHowMuchTheTestsReadAndWhatAPassRulesOut) {
  RunResult run =
      run_of({passing("ks"), passing("gap"), passing("runs"), {.id = "rank", .test = "rank"}});
  run.results[1].bytes = run.bytes - 1;
  run.results[2].bytes = run.bytes / 32;
  run.rules_out = {{"cycle", 4096, "a cycle of up to 4,096 values"}};
  for (const std::string& text : all_reports(run)) {
    EXPECT_THAT(
        text,
        HasSubstr("1 of the 3 tests read all of these 64 MiB; the other 2 read from 3.1% to 99%."));
    EXPECT_THAT(text, HasSubstr("a cycle of up to 4,096 values"));
  }
}

TEST(Places, AreInEveryReport) {
  RunResult run = file_run({plain_flaw(10, Place{1000, 1009})}, 32 * kMiB);
  StatisticResult& statistic = run.results[0];
  statistic.where_in_input = {InputPlace::Unit::kDecompressedByte, 4000, 4039};
  std::vector<std::string> reports = all_reports(run);
  reports.push_back(
      doc::to_terminal(comparison_document(make_comparison({{.audit = {run}}})), false));
  const Audit against_baseline{run, {}, diff_results(file_run({passing("stuck/value")}, {}), run)};
  reports.push_back(doc::to_terminal(audit_document(against_baseline), false));
  for (const std::string& text : reports) {
    EXPECT_THAT(text, HasSubstr("values 1,000 to 1,009, bytes 4,000 to 4,039 after decompression"));
  }
  statistic.where_in_input = {InputPlace::Unit::kLine, 7, 7, false};
  EXPECT_EQ(place_phrase(statistic), "values 1,000 to 1,009 (counted from 0), about line 7");
}

TEST(Places, AreOnTheStripWithWhatWasNotRead) {
  const doc::Strip strip =
      stream_strip(file_run({plain_flaw(10, Place{8 * kMiB, 12 * kMiB - 1})}, 32 * kMiB));
  std::vector<double> ends;
  for (const doc::Strip::Part& part : strip.parts) ends.insert(ends.end(), {part.from, part.to});
  EXPECT_THAT(ends, ElementsAre(0, 0.5, 0.5, 1, 0.25, 0.375));
}

TEST(Findings, ThePlainestIsFirstAndItsConsequencesAreOneLine) {
  StatisticResult less_plain = failing("stuck/bits", 64 * kMiB);
  less_plain.plainness = 1;
  const RunResult run =
      file_run({planes(), failing("gap", kMiB), less_plain, plain_flaw(16 * kMiB, {})}, {});
  const std::string brief = doc::to_terminal(summary_document({run}, doc::Detail::kCompact), false);
  EXPECT_THAT(brief, HasSubstr("stuck\n    The flaw of stuck/value."));
  EXPECT_THAT(
      brief,
      HasSubstr("2 other tests fail too, as they could with this flaw alone: spectral and gap."));
  EXPECT_THAT(brief, Not(HasSubstr("The flaw of gap")));
  const std::string full = doc::to_terminal(summary_document({run}, doc::Detail::kFull), false);
  EXPECT_THAT(full, HasSubstr("The flaw of gap"));
  EXPECT_THAT(full, HasSubstr("The flaw of stuck/bits"));
}

TEST(Findings, AFlawExplainsOnlyWhatItCould) {
  const StatisticResult stretch = plain_flaw(8192, Place{10 * kMiB, 10 * kMiB + 8191});
  const auto placed = [](std::uint64_t first) {
    StatisticResult statistic = failing("runs", 64 * kMiB);
    statistic.where = {first, first + 99};
    return statistic;
  };
  EXPECT_THAT(folded_tests({stretch, failing("gap", 64 * kMiB), planes()}), ElementsAre("gap"));
  EXPECT_THAT(folded_tests({stretch, failing("gap", 32 * kMiB)}), IsEmpty());
  EXPECT_THAT(folded_tests({stretch, placed(10 * kMiB)}), ElementsAre("runs"));
  EXPECT_THAT(folded_tests({stretch, placed(9 * kMiB)}), IsEmpty());
  EXPECT_THAT(folded_tests({plain_flaw(50, Place{100, 149}), failing("gap", 64 * kMiB), planes()}),
              ElementsAre("gap"));
  EXPECT_THAT(folded_tests({plain_flaw(5, Place{100, 104}), failing("gap", 64 * kMiB)}), IsEmpty());
  EXPECT_THAT(folded_tests({plain_flaw(5, {}), failing("gap", 64 * kMiB)}), IsEmpty());
  EXPECT_THAT(folded_tests({failing("ks", kMiB), failing("gap", kMiB)}), IsEmpty());
}

}  // namespace
}  // namespace rngaudit
