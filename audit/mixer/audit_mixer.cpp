#include "audit/mixer/audit_mixer.hpp"

#include <fmt/format.h>

#include "audit/findings/findings.hpp"
#include "audit/sized_battery.hpp"
#include "battery/run/data_need.hpp"
#include "engines/external/compiled_mixer.hpp"
#include "engines/external/compiled_source.hpp"
#include "support/error.hpp"
#include "support/printable.hpp"

namespace rngaudit::audit {
namespace {

battery::Battery battery_for_streams(AuditRequest& request) {
  if (std::holds_alternative<std::monostate>(request.battery)) request.battery = "mixer";
  battery::Battery battery = chosen_battery(request);
  if (battery::memory_of(battery) > 0) {
    throw Error(fmt::format(
        "'{}' counts repeats, which a bijection never has. Choose another battery.", battery.name));
  }
  if (is_endless(battery, request.run)) {
    throw Error(fmt::format("'{}' never ends on a sound stream. Give --max-bytes.", battery.name));
  }
  size_for_generator(battery);
  return battery;
}

}  // namespace

battery::MixerGrid audit_mixer(
    AuditRequest request, const engines::Cancelled& cancelled,
    const std::function<void(const battery::GridProgress&)>& on_progress) {
  const SourceSpec& spec = std::get<SourceSpec>(request.source);
  if (spec.kind != SourceSpec::Kind::kCode || spec.symbol.empty()) {
    throw Error(fmt::format(
        "'{}' names no function. Give a C or C++ file and a function in it, as in my.c:mix.",
        printable(spec.text)));
  }
  const battery::Battery battery = battery_for_streams(request);
  engines::SourceOptions& options = request.source_options;
  options.cancelled = request.run.interrupted = cancelled;
  options.max_seconds = request.run.max_seconds;
  const engines::LibraryPath library =
      engines::compile_mixer({spec.path, spec.symbol}, spec.text, options);
  const auto open = [&] {
    return library ? engines::open_mixer(library, spec.text, options) : nullptr;
  };
  battery::MixerGrid grid = battery::run_grid(spec.text, open, battery, request.run, on_progress);
  grid.command = request.command;
  return grid;
}

const battery::StatisticResult* main_finding(const battery::GridStream& stream) {
  Statistics statistics;
  for (const battery::StatisticResult& statistic : stream.findings)
    statistics.push_back(&statistic);
  return statistics.empty() ? nullptr : &first_to_report(statistics);
}

}  // namespace rngaudit::audit
