// rngaudit as a library. Link with the CMake target rngaudit::rngaudit.
//
//   const auto result = rngaudit::test(MyEngine(seed), {.battery = "classic"});
//   if (!result.passed()) std::cerr << result;
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <ostream>
#include <string>
#include <type_traits>
#include <vector>

#define RNGAUDIT_API __attribute__((visibility("default")))

namespace rngaudit {

struct TestResult;

struct TestProgress {
  std::uint64_t bytes = 0;
  std::optional<std::uint64_t> total_bytes{};  // Absent when the end is not known.
  double seconds = 0;
};

// `flags` takes every flag of `rngaudit test`. Each other member but the callbacks is short for the
// flag of the same name. The layout is final: later flags get no member.
struct TestOptions {
  std::string battery = "quick";  // A name, the path of a JSON file, or "" for the baseline's.
  std::vector<std::string> only{};
  double alpha = 1e-6;
  int threads = 0;  // 0 uses every core.
  std::optional<std::uint64_t> max_bytes{};
  std::optional<double> max_seconds{};
  bool keep_going = false;
  std::string fail_on = "minor";  // Or "major".
  std::vector<std::string> allow{};

  // These are for test_source alone: an engine comes seeded, and has a range of its own.
  std::optional<std::string> seed{};
  std::optional<std::string> format{};
  std::optional<int> bits{};
  std::optional<std::string> range{};
  std::optional<std::string> column{};
  std::optional<std::string> decimal{};
  std::optional<std::string> endian{};
  std::optional<std::string> step{};
  std::vector<std::string> member{};
  std::vector<std::string> cflags{};
  std::optional<std::string> seed_function{};
  std::optional<double> stall_seconds{};
  std::optional<int> streams{};
  std::optional<std::string> spacing{};
  bool across_seeds = false;

  // These are for test_source and for samplers.
  std::optional<std::string> dist{};
  std::optional<int> dist_bits{};

  std::vector<std::string> set{};         // "NAME=VALUE" or "TEST.NAME=VALUE".
  std::optional<std::string> baseline{};  // The path of a saved result.
  bool same_stream = false;
  bool verbose = false;  // The summary has every finding.

  // These are called from any thread of the run, `cancelled` from several at once, and must not
  // throw. Once `cancelled` is true, the run ends within a second with its results so far.
  std::function<void(const TestProgress&)> on_progress{};
  std::function<void(const TestResult&)> on_checkpoint{};
  std::function<bool()> cancelled{};

  std::optional<std::string> as{};  // For test_source alone.
  bool no_sample = false;
  std::optional<std::uint64_t> memory{};  // In bytes.

  // The words of a command line, such as {"--max-bytes", "4G", "--html=report.html"}. A flag whose
  // member is not at its default is refused.
  std::vector<std::string> flags{};
};

// One of the `results` of the JSON report, with the same words.
struct TestStatistic {
  std::string id;
  std::string test;
  std::string verdict;  // "pass", "suspect", "fail" or "skipped".
  double statistic = 0;
  double p_value = 1;
  double log10_p = 0;
  std::string severity;  // "major" or "minor"; like the finding, empty for a pass.
  std::string finding;
  std::string reason;  // Why it was skipped.
};

struct TestResult {
  // "pass", "suspect", "fail", "incomplete" or "error". With a baseline, only a regression fails.
  std::string verdict;
  std::string message;  // The cause of an error or an incomplete run.
  std::string fingerprint;
  std::uint64_t values = 0;
  std::vector<TestStatistic> statistics;
  std::string summary;  // The verdict and the findings, in plain words.
  std::string json;     // The whole report; `rngaudit report` and `rngaudit diff` read it.

  // As the command's exit code 0. A perfect source misses this with a chance of at most alpha.
  bool passed() const { return verdict == "pass" || verdict == "suspect"; }

  friend std::ostream& operator<<(std::ostream& stream, const TestResult& result) {
    return stream << result.summary;
  }
};

// Writes the next `count` values.
using FillFunction = std::function<void(std::uint64_t* values, std::size_t count)>;
using VariateFillFunction = std::function<void(double* variates, std::size_t count)>;

// Releases 0.1.0 and 0.2.0 had shorter TestOptions, and programs that were linked against them find
// their functions under other names.
inline namespace abi_3 {

// Tests integers from `min` to `max` that come in bulk.
//
// All test functions throw std::runtime_error for bad options or a source that cannot be opened.
// A generator that throws or leaves its range gives the verdict "error", with the results so far.
// It is called by one thread at a time, though not always by yours.
RNGAUDIT_API TestResult test_values(const FillFunction& fill, std::uint64_t min, std::uint64_t max,
                                    const TestOptions& options = {});

// Tests any SOURCE of the command line, such as "pcg32" or "samples.csv".
RNGAUDIT_API TestResult test_source(const std::string& source, const TestOptions& options = {});

// Tests a UniformRandomBitGenerator from its present state, which it advances.
template <class Engine>
TestResult test(Engine&& engine, const TestOptions& options = {}) {
  static_assert(std::is_unsigned_v<decltype(engine())> && sizeof(engine()) <= sizeof(std::uint64_t),
                "The engine must return unsigned integers of up to 64 bits.");
  const auto fill = [&engine](std::uint64_t* __restrict values, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) values[i] = engine();
  };
  return test_values(fill, engine.min(), engine.max(), options);
}

// Tests variates that come in bulk against `options.dist`.
RNGAUDIT_API TestResult test_variates(const VariateFillFunction& fill, const TestOptions& options);

// Tests the numbers that `sampler()` returns against `options.dist`.
template <class Sampler>
TestResult test_sampler(Sampler&& sampler, const TestOptions& options) {
  const auto fill = [&sampler](double* variates, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) variates[i] = static_cast<double>(sampler());
  };
  return test_variates(fill, options);
}

}  // namespace abi_3

// Where a local flaw lies: `where` of the JSON report.
struct TestPlace {
  std::uint64_t first_value = 0;  // Both are counted from 0.
  std::uint64_t last_value = 0;
  std::string description;  // In values, and in bytes or lines.
};

// One of the `rules_out` of the JSON report.
struct TestBound {
  std::string kind;
  double bound = 0;
  std::string text;
};

// The place of the flaw that the statistic `id` found; absent unless it found a local one.
RNGAUDIT_API std::optional<TestPlace> place_of(const TestResult& result, const std::string& id);

// The flaws that would have failed the run at least 19 times in 20. Empty unless it passed.
RNGAUDIT_API std::vector<TestBound> rules_out(const TestResult& result);

// The report that --html, --junit or --markdown would write: `format` is one of those three words.
// Throws std::runtime_error for another.
RNGAUDIT_API std::string render_report(const TestResult& result, const std::string& format);

}  // namespace rngaudit
