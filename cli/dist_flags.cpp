#include "cli/dist_flags.hpp"

#include <fmt/format.h>

#include "battery/checks/variates/variate_checks.hpp"
#include "cli/run_flags.hpp"
#include "cli/source_flags.hpp"
#include "cli/stream_flags.hpp"
#include "engines/support/error.hpp"
#include "engines/variates/variate_source.hpp"

namespace rngaudit::cli {
namespace {

Flag dist_flag(std::string_view purpose) {
  return {"--dist", "D",
          fmt::format("{} this distribution, such as normal:mean=0,sd=1: {}", purpose,
                      fmt::join(law_names(), ", "))};
}

// A battery reads as many variates as it would read uniform doubles.
void scale_budgets(Battery& battery, const Domain& ranks) {
  for (auto* budget : {&battery.budget_bytes, &battery.endless_budget_bytes}) {
    if (*budget) **budget = **budget / sizeof(double) * ranks.bytes_per_value();
  }
}

}  // namespace

std::vector<Flag> dist_flags() {
  return {dist_flag("The numbers should follow"),
          {"--dist-bits", "N",
           fmt::format("Test N bits of each variate for independence (default: {})",
                       kDefaultRankBits)}};
}

bool asks_for_variates(const Invocation& invocation) {
  if (invocation.has("--dist-bits") && !invocation.has("--dist")) {
    throw Error("--dist-bits needs --dist. Say which distribution the numbers should follow.");
  }
  if (invocation.has("--dist") && asks_for_streams(invocation)) {
    throw Error(
        "--streams and --across-seeds test a uniform generator, and --dist a sampler. Make two "
        "runs.");
  }
  return invocation.has("--dist");
}

void open_variates_of(const Invocation& invocation, const std::string& spec, AuditJob& job) {
  // --only may name the added checks, so it waits until they are there.
  Invocation whole = invocation;
  whole.flags.erase("--only");
  job.battery = chosen_battery(whole);
  const auto bits = invocation.integer("--dist-bits", 8, 32).value_or(kDefaultRankBits);
  auto source = open_variates(spec, source_options(invocation),
                              invocation.value("--dist").value_or(""), static_cast<int>(bits));
  const auto is_added = [](const auto& entry) { return entry.test.starts_with("dist-"); };
  const std::vector<CheckConfig> added = variate_checks_for(source->law());
  std::erase_if(job.battery.checks, is_added);
  job.battery.checks.insert(job.battery.checks.begin(), added.begin(), added.end());
  if (invocation.has("--only")) job.battery = select_checks(job.battery, invocation.list("--only"));
  if (!job.battery.fixed) scale_budgets(job.battery, source->info().domain);
  job.source = std::move(source);
  job.annotate = [is_added](RunResult& result) {
    for (StatisticResult& row : result.results) {
      if (is_added(row) || row.finding.empty()) continue;
      row.finding += " (of the variates' ranks in the distribution, from 0 to 1)";
    }
  };
}

std::vector<Flag> sampler_flags() {
  return {dist_flag("Write variates of"),
          {"--method", "inverse|box-muller", "How --dist makes them (default: inverse)"}};
}

std::optional<Sampler> chosen_sampler(const Invocation& invocation) {
  const auto method = invocation.value("--method");
  if (const auto spec = invocation.value("--dist")) {
    return Sampler(parse_law(*spec), parse_sampling_method(method.value_or("inverse")));
  }
  if (method) throw Error("--method needs --dist. Add, say, --dist normal.");
  return {};
}

}  // namespace rngaudit::cli
