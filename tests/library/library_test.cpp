#include <gtest/gtest-spi.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <limits>
#include <map>
#include <random>
#include <sstream>

#include "rngaudit/gtest.hpp"

namespace {

using ::testing::HasSubstr;
using ::testing::Not;

rngaudit::TestOptions brief() { return {.battery = "classic", .max_bytes = 1 << 18}; }

struct Die {
  static constexpr unsigned min() { return 1; }
  static constexpr unsigned max() { return 6; }
  unsigned operator()() {
    if (++throws == stray_at) return 7;
    if (throws == broken_at) throw std::logic_error("lost");
    return 1 + static_cast<unsigned>(bits() % 6);
  }

  int stray_at = 0;
  int broken_at = 0;
  int throws = 0;
  std::mt19937_64 bits{1};
};

TEST(Library, AnEngineEqualsTheBuiltInOne) {
  rngaudit::TestOptions seeded = brief();
  seeded.seed = "7";
  const auto ours = rngaudit::test(std::mt19937(7), brief());
  const auto built_in = rngaudit::test_source("mt19937", seeded);
  EXPECT_THAT(ours, rngaudit::Passes());
  EXPECT_EQ(ours.values, 65536U);
  EXPECT_EQ(ours.fingerprint, built_in.fingerprint);
  EXPECT_EQ(ours.statistics.at(0).p_value, built_in.statistics.at(0).p_value);
  EXPECT_THAT(ours.json, HasSubstr("\"rngaudit/1\""));
}

TEST(Library, TheMatchersFailureIsTheFinding) {
  const auto result = rngaudit::test_source("randu", brief());
  EXPECT_THAT(result, rngaudit::FailsTest("spectral"));
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(result, rngaudit::Passes()), "15 planes");
}

TEST(Library, AGeneratorThatBreaksDownNeverPasses) {
  EXPECT_THAT(rngaudit::test(Die(), brief()), rngaudit::Passes());
  const auto stray = rngaudit::test(Die{.stray_at = 5001}, brief());
  EXPECT_THAT(stray, Not(rngaudit::Passes()));
  EXPECT_THAT(stray.message, HasSubstr("gave 7, outside"));
  EXPECT_EQ(stray.values, 5000U);
  const auto broken = rngaudit::test(Die{.broken_at = 5001}, brief());
  EXPECT_EQ(broken.verdict, "error");
  EXPECT_THAT(broken.summary, HasSubstr("lost"));
}

// Removed at the end of its test.
class ScratchFile {
 public:
  explicit ScratchFile(const std::string& text) { std::ofstream(path) << text; }
  ~ScratchFile() { std::remove(path.c_str()); }

  std::string text() const { return (std::ostringstream() << std::ifstream(path).rdbuf()).str(); }

  const std::string path = ::testing::TempDir() + "rngaudit-library-" + std::to_string(::getpid());
};

TEST(Library, OptionsKeepTheirFirstPlaces) {
  const rngaudit::TestOptions options{"classic", {"gap"}, 0.01, 1,     64, 2.0,    true,
                                      "major",   {"gap"}, "7",  "dec", 3,  "0..7", "x"};
  EXPECT_EQ(options.max_bytes, 64U);
  EXPECT_EQ(options.seed, "7");
  EXPECT_EQ(options.column, "x");
}

TEST(Library, SetsParameters) {
  const auto result = rngaudit::test(std::mt19937(7), {.battery = "classic",
                                                       .only = {"autocorrelation"},
                                                       .max_bytes = 1 << 16,
                                                       .set = {"lags=5,9"}});
  ASSERT_EQ(result.statistics.size(), 2U);
  EXPECT_THAT(result.statistics[1].id, ::testing::EndsWith("9"));
}

TEST(Library, ASamplerIsHeldToItsDistribution) {
  rngaudit::TestOptions options = brief();
  options.dist = "normal:mean=1,sd=2";
  std::mt19937_64 bits(1);
  std::normal_distribution<double> right(1, 2);
  std::normal_distribution<double> wide(1, 2.2);
  EXPECT_THAT(rngaudit::test_sampler([&] { return right(bits); }, options), rngaudit::Passes());
  EXPECT_THAT(rngaudit::test_sampler([&] { return wide(bits); }, options),
              rngaudit::FailsTest("dist-moments"));
  int calls = 0;
  const auto breaks = [&] { return ++calls < 5000 ? right(bits) : throw std::logic_error("lost"); };
  EXPECT_THAT(rngaudit::test_sampler(breaks, options).message, HasSubstr("lost"));

  options.dist = "poisson:mean=4";
  std::poisson_distribution<int> counts(4);
  EXPECT_THAT(rngaudit::test_sampler([&] { return counts(bits); }, options), rngaudit::Passes());
  const ScratchFile file("3 5 -1 4 2\n");
  EXPECT_THAT(rngaudit::test_source(file.path, options), rngaudit::FailsTest("dist-support"));
  EXPECT_THROW(rngaudit::test_sampler([] { return 1; }, brief()), std::runtime_error);
}

TEST(Library, ComparesStreamsAndSeeds) {
  rngaudit::TestOptions options = brief();
  options.streams = 2;
  EXPECT_THAT(rngaudit::test_source("pcg32", options), rngaudit::Passes());
  options.spacing = "100";
  EXPECT_THAT(rngaudit::test_source("pcg32", options), rngaudit::FailsTest("overlap"));
  options = brief();
  options.across_seeds = true;
  EXPECT_THAT(rngaudit::test_source("minstd", options), rngaudit::FailsTest("siblings"));
}

TEST(Library, WithABaselineOnlyARegressionFails) {
  rngaudit::TestOptions options = brief();
  options.keep_going = true;
  const auto first = rngaudit::test(std::minstd_rand(1), options);
  ASSERT_EQ(first.verdict, "fail");
  const ScratchFile baseline(first.json);
  options = {.battery = "", .max_bytes = options.max_bytes, .baseline = baseline.path};
  options.same_stream = true;
  const auto again = rngaudit::test(std::minstd_rand(1), options);
  EXPECT_THAT(again, rngaudit::Passes());
  EXPECT_THAT(again.summary, HasSubstr("known failures"));
  EXPECT_EQ(again.statistics.size(), first.statistics.size());
  const auto reseeded = rngaudit::test(std::minstd_rand(2), options);
  EXPECT_EQ(reseeded.verdict, "fail");
  EXPECT_THAT(reseeded.summary, HasSubstr("stream changed"));
}

TEST(Library, ARunIsFollowedAndCancelled) {
  std::atomic<std::uint64_t> bytes = 0;
  std::vector<std::uint64_t> checkpoints;
  const auto result = rngaudit::test(
      std::mt19937_64(1),
      {.battery = "classic",
       .max_bytes = std::uint64_t{1} << 40,
       .on_progress = [&](const rngaudit::TestProgress& progress) { bytes = progress.bytes; },
       .on_checkpoint = [&](const auto& so_far) { checkpoints.push_back(so_far.values); },
       .cancelled = [&] { return bytes >= 1 << 20; }});
  EXPECT_EQ(result.verdict, "incomplete");
  EXPECT_EQ(result.values * 8, bytes);
  EXPECT_THAT(checkpoints, ::testing::IsSupersetOf({1U << 14, 1U << 15, 1U << 16}));
}

TEST(Library, RendersEachReport) {
  const auto result = rngaudit::test_source("randu", brief());
  EXPECT_THAT(rngaudit::render_report(result, "html"), HasSubstr("<!DOCTYPE html>"));
  EXPECT_THAT(rngaudit::render_report(result, "junit"), HasSubstr("<failure"));
  EXPECT_THAT(rngaudit::render_report(result, "markdown"), HasSubstr("15 planes"));
  EXPECT_THROW(rngaudit::render_report(result, "pdf"), std::runtime_error);
}

TEST(Library, AVerboseSummaryHasMoreFindings) {
  const auto summary = [](bool verbose) {
    return rngaudit::test_source("randu",
                                 {.max_bytes = 1 << 18, .keep_going = true, .verbose = verbose})
        .summary;
  };
  EXPECT_GT(summary(true).size(), summary(false).size());
}

TEST(Library, BadOptionsThrow) {
  const std::vector<rngaudit::TestOptions> bad = {{.battery = "quik"},
                                                  {.only = {"none"}},
                                                  {.alpha = 2},
                                                  {.fail_on = "all"},
                                                  {.allow = {"none"}},
                                                  {.bits = 3},
                                                  {.cflags = {"-O2"}},
                                                  {.streams = 2},
                                                  {.dist = "normal"},
                                                  {.set = {"none=1"}},
                                                  {.baseline = "none.json"},
                                                  {.same_stream = true}};
  for (const auto& options : bad) EXPECT_THROW(rngaudit::test(Die(), options), std::runtime_error);
  EXPECT_THROW(rngaudit::test_source("pcg32", {.streams = 0}), std::runtime_error);
  EXPECT_THROW(rngaudit::test_source("no-such-engine"), std::runtime_error);
}

// What a run was asked to do and what it found, without its times.
std::string without_times(const rngaudit::TestResult& result) {
  std::istringstream lines(result.json);
  std::string kept;
  for (std::string line; std::getline(lines, line, ',');) {
    if (line.find("seconds\"") == line.npos) kept += line;
  }
  return kept;
}

std::string refusal(const rngaudit::TestOptions& options) {
  try {
    rngaudit::test(Die(), options);
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return "";
}

TEST(Library, FlagsDoWhatMembersDo) {
  const auto by_members = rngaudit::test_source("randu", {.battery = "classic",
                                                          .only = {"autocorrelation", "spectral"},
                                                          .alpha = 1.0 / 3e7,
                                                          .max_bytes = 1 << 18,
                                                          .keep_going = true,
                                                          .allow = {"spectral"},
                                                          .seed = "5",
                                                          .set = {"autocorrelation.lags=5,9"}});
  const auto by_flags = rngaudit::test_source(
      "randu",
      {.flags = {"-b", "classic", "--only", "autocorrelation", "--only=spectral", "--alpha",
                 "3.3333333333333334e-08", "--max-bytes=256K", "--keep-going", "--allow",
                 "spectral", "--seed", "1", "--seed", "5", "--set=autocorrelation.lags=5,9"}});
  EXPECT_EQ(by_flags.values, 65536U);
  EXPECT_THAT(by_flags, rngaudit::Passes());
  EXPECT_EQ(without_times(by_flags), without_times(by_members));
}

TEST(Library, AFlagThatAMemberGivesTooIsRefused) {
  const std::map<std::string, rngaudit::TestOptions> members = {
      {"--battery=1", {.battery = "x"}},
      {"--only=1", {.only = {"x"}}},
      {"--alpha=1", {.alpha = 0.5}},
      {"--threads=1", {.threads = 1}},
      {"--max-bytes=1", {.max_bytes = 1}},
      {"--max-time=1", {.max_seconds = 1}},
      {"--keep-going", {.keep_going = true}},
      {"--fail-on=1", {.fail_on = "major"}},
      {"--allow=1", {.allow = {"x"}}},
      {"--seed=1", {.seed = "x"}},
      {"--format=1", {.format = "x"}},
      {"--bits=1", {.bits = 1}},
      {"--range=1", {.range = "x"}},
      {"--column=1", {.column = "x"}},
      {"--decimal=1", {.decimal = "x"}},
      {"--endian=1", {.endian = "x"}},
      {"--step=1", {.step = "x"}},
      {"--member=1", {.member = {"x"}}},
      {"--cflags=1", {.cflags = {"x"}}},
      {"--seed-function=1", {.seed_function = "x"}},
      {"--stall-time=1", {.stall_seconds = 1}},
      {"--streams=1", {.streams = 2}},
      {"--spacing=1", {.spacing = "x"}},
      {"--across-seeds", {.across_seeds = true}},
      {"--dist=1", {.dist = "x"}},
      {"--dist-bits=1", {.dist_bits = 8}},
      {"--set=1", {.set = {"x"}}},
      {"--baseline=1", {.baseline = "x"}},
      {"--same-stream", {.same_stream = true}},
      {"--verbose", {.verbose = true}},
      {"--as=1", {.as = "x"}},
      {"--no-sample", {.no_sample = true}},
      {"--memory=1", {.memory = 1}},
  };
  for (auto [flag, options] : members) {
    options.flags = {flag};
    EXPECT_THAT(refusal(options), HasSubstr(flag.substr(0, flag.find('=')) + " is given twice"));
  }
}

TEST(Library, MisusedFlagsAreNamed) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> misuses = {
      {{"--max-byte", "1M"}, "Did you mean '--max-bytes'?"},
      {{"--max-bytes 1M"}, "as two strings"},
      {{"max-bytes=1M"}, "where a flag should be"},
      {{""}, "where a flag should be"},
      {{"--keep-going", "true"}, "'true' where a flag should be"},
      {{"--keep-going=false"}, "--keep-going takes no value"},
      {{"--only"}, "--only needs a value"},
      {{"--html", "--keep-going"}, "--html needs a value"},
      {{"--threads", "many"}, "--threads cannot be 'many'"},
      {{"--seed", "1"}, "--seed is an option of test_source"},
      {{"--as", "shuffles"}, "--as is an option of test_source"},
      {{"--same-stream"}, "Add --baseline"}};
  for (const auto& [flags, message] : misuses)
    EXPECT_THAT(refusal({.flags = flags}), HasSubstr(message));
}

TEST(Library, MembersTakeNumbersBeyondThoseOfTheirFlags) {
  const auto result = rngaudit::test(Die(), {.only = {"gap"},
                                             .alpha = std::numeric_limits<double>::min(),
                                             .threads = 1 << 20,
                                             .max_bytes = 1 << 16,
                                             .max_seconds = std::numeric_limits<double>::infinity(),
                                             .as = "values"});
  EXPECT_THAT(result, rngaudit::Passes());
  EXPECT_THAT(rngaudit::test(Die(), {.only = {"gap"}, .max_seconds = 0}).json,
              HasSubstr("time-limit"));
}

TEST(Library, FlagsWriteReportsAndNameABaseline) {
  const ScratchFile file("");
  rngaudit::TestOptions options = brief();
  options.flags = {"--keep-going", "--json", file.path};
  const auto first = rngaudit::test(std::minstd_rand(1), options);
  EXPECT_EQ(file.text(), first.json);

  const auto battery_of = [](const rngaudit::TestOptions& later) {
    const std::string json = rngaudit::test(std::minstd_rand(1), later).json;
    return json.find("\"quick\"") == json.npos ? "classic" : "quick";
  };
  EXPECT_STREQ(battery_of({.max_bytes = 1 << 16, .flags = {"--baseline", file.path}}), "classic");
  EXPECT_STREQ(battery_of({.max_bytes = 1 << 16, .baseline = file.path}), "quick");
  EXPECT_THAT(refusal({.baseline = file.path, .flags = {"--html", file.path}}),
              HasSubstr("would overwrite"));
  EXPECT_EQ(file.text(), first.json);

  EXPECT_THAT(refusal({.battery = "quik", .flags = {"--junit", file.path}}), HasSubstr("quik"));
  EXPECT_THAT(file.text(), HasSubstr("<error"));
}

TEST(Library, AnEndlessRunWritesItsCheckpoints) {
  const ScratchFile file("");
  std::atomic<bool> was_written = false;
  std::atomic<bool> stop = false;
  rngaudit::test(std::mt19937_64(1), {.on_checkpoint =
                                          [&](const rngaudit::TestResult& so_far) {
                                            was_written = file.text() == so_far.json;
                                            stop = true;
                                          },
                                      .cancelled = [&] { return stop.load(); },
                                      .flags = {"-b", "deep", "--only=gap", "--json", file.path}});
  EXPECT_TRUE(was_written);
}

TEST(Library, SeesAnExitStatusWhenTheHostIgnoresChildren) {
  const auto before = std::signal(SIGCHLD, SIG_IGN);
  const auto ending_with = [](const std::string& end) {
    return rngaudit::test_source("exec:sh -c 'echo 0.44 0.81 0.14 0.05 0.93; " + end + "'",
                                 {.only = {"ks"}});
  };
  EXPECT_EQ(ending_with("exit 0").verdict, "pass");
  EXPECT_THAT(ending_with("exit 7").message, HasSubstr("exited with status 7"));
  EXPECT_THAT(ending_with("kill -KILL $$").message, HasSubstr("was killed"));
  EXPECT_THROW(rngaudit::test_source("exec:./no-such-program"), std::runtime_error);
  EXPECT_EQ(std::signal(SIGCHLD, before), SIG_IGN);
}

TEST(Library, GivesPlacesAndBounds) {
  rngaudit::TestResult result;
  result.json = R"({"schema": "rngaudit/1", "tool": {"version": "1"}, "alpha": 1e-6,
    "source": {"spec": "a", "bits": 8, "fingerprint": ""}, "verdict": "pass",
    "battery": {"name": "own", "checks": [{"test": "ks"}]},
    "run": {"bytes": 9, "values": 9, "seconds": 0},
    "rules_out": [{"kind": "cycle", "bound": 4, "text": "a cycle of 4"}],
    "results": [{"id": "ks", "test": "ks", "verdict": "suspect", "statistic": 1, "p_value": 0,
                 "log10_p": -4, "where": {"first": 2, "last": 5}}]})";
  EXPECT_EQ(rngaudit::place_of(result, "ks").value_or(rngaudit::TestPlace()).last_value, 5);
  EXPECT_FALSE(rngaudit::place_of(result, "gap"));
  EXPECT_EQ(rngaudit::rules_out(result).at(0).text, "a cycle of 4");
}

}  // namespace
