#include "cli/dist_flags.hpp"

#include <fmt/format.h>

#include "audit/source/open_variates.hpp"
#include "battery/checks/variates/variate_checks.hpp"
#include "cli/run_flags.hpp"
#include "cli/source_flags.hpp"
#include "cli/stream_flags.hpp"
#include "support/error.hpp"

namespace rngaudit::cli {
namespace {

Flag dist_flag(std::string_view purpose) {
  return {"--dist", "D",
          fmt::format("{} this distribution, such as normal:mean=0,sd=1: {}", purpose,
                      fmt::join(law_names(), ", "))};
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
  job.battery = named_battery(invocation);
  const auto bits = invocation.integer("--dist-bits", 8, 32).value_or(kDefaultRankBits);
  auto source = open_variates(spec, source_options(invocation),
                              invocation.value("--dist").value_or(""), static_cast<int>(bits));
  adapt_to_variates(job.battery, source->law(), source->info().domain);
  apply_set_flags(invocation, job.battery);
  apply_only_flags(invocation, job.battery);
  job.annotate = [law = source->law().info()](RunResult& result) {
    explain_rank_findings(law, result);
  };
  job.source = std::move(source);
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
