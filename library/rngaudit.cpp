#include "rngaudit/rngaudit.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "audit/findings/names.hpp"
#include "audit/json/result_json.hpp"
#include "audit/source/open_source.hpp"
#include "battery/scheduler.hpp"
#include "engines/offsets.hpp"
#include "report/result/result_document.hpp"
#include "support/error.hpp"

namespace rngaudit {
namespace {

class CallbackSource final : public Source {
 public:
  CallbackSource(const FillFunction& fill, const Domain& domain)
      : fill_(fill), info_{.spec = "engine", .domain = domain} {}

  const SourceInfo& info() const override { return info_; }

  std::size_t fill(std::span<std::uint64_t> values, const Cancelled& /*cancelled*/) override {
    if (!stray_) {
      words_.resize(std::min(values.size(), kPiece));
      call_generator();
      const std::size_t count = load_offsets(reinterpret_cast<const char*>(words_.data()), 8,
                                             info_.domain, values.first(words_.size()));
      if (count < words_.size()) stray_ = words_[count];
      if (count > 0) return count;
    }
    throw Error(fmt::format(
        "the generator gave {}, outside its declared range {}..{}. Correct its min() and max().",
        *stray_, info_.domain.low, info_.domain.low + info_.domain.max));
  }

 private:
  static constexpr std::size_t kPiece = 1024;

  void call_generator() {
    try {
      fill_(words_.data(), words_.size());
    } catch (const std::exception& error) {
      throw Error(fmt::format("the generator threw an exception: {}", error.what()));
    }
  }

  const FillFunction& fill_;
  SourceInfo info_;
  std::vector<std::uint64_t> words_;
  std::optional<std::uint64_t> stray_;
};

RunResult run_with(Source& source, const TestOptions& options) {
  if (options.fail_on != "major" && options.fail_on != "minor") {
    throw Error(fmt::format("fail_on cannot be '{}'. Give major or minor.", options.fail_on));
  }
  // A misspelt name would allow nothing, without a word.
  for (const std::string& name : options.allow) default_check(name.substr(0, name.find('/')));
  Battery battery = load_battery(options.battery);
  if (!options.only.empty()) battery = select_checks(std::move(battery), options.only);
  return run_battery(source, battery,
                     {.alpha = options.alpha,
                      .threads = options.threads,
                      .max_bytes = options.max_bytes,
                      .max_seconds = options.max_seconds,
                      .keep_going = options.keep_going,
                      .fail_on = options.fail_on == "major" ? Severity::kMajor : Severity::kMinor,
                      .allowed = options.allow});
}

TestResult to_public(const RunResult& run) {
  TestResult result{
      .verdict = std::string(name_of(run.verdict)),
      .message = run.message,
      .fingerprint = run.fingerprint,
      .values = run.values,
      .summary = doc::to_terminal(summary_document({run}, doc::Detail::kCompact), false),
      .json = json_report(run)};
  if (!run.message.empty()) result.summary += run.message + "\n";
  for (const StatisticResult& row : run.results) {
    result.statistics.push_back(
        {.id = row.id,
         .test = row.test,
         .verdict = std::string(name_of(row.verdict)),
         .statistic = row.statistic,
         .p_value = row.p_value,
         .log10_p = row.log10_p,
         .severity = std::string(row.severity ? name_of(*row.severity) : ""),
         .finding = row.finding,
         .reason = row.reason});
  }
  return result;
}

}  // namespace

TestResult test_values(const FillFunction& fill, std::uint64_t min, std::uint64_t max,
                       const TestOptions& options) {
  if (min >= max) {
    throw Error(
        fmt::format("the range cannot be {}..{}. Its min must be below its max.", min, max));
  }
  if (options.seed || options.format || options.bits || options.range || options.column) {
    throw Error("seed, format, bits, range and column are options of test_source. Leave them out.");
  }
  CallbackSource source(fill, Domain::of_range(min, max));
  return to_public(run_with(source, options));
}

TestResult test_source(const std::string& source, const TestOptions& options) {
  const auto opened = open_source(source, {.seed = options.seed,
                                           .bits = options.bits,
                                           .range = options.range,
                                           .format = options.format,
                                           .column = options.column,
                                           .max_seconds = options.max_seconds});
  return to_public(run_with(*opened, options));
}

}  // namespace rngaudit
