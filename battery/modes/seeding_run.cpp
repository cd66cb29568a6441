#include "battery/modes/seeding_run.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "battery/config/batteries.hpp"
#include "engines/streams/across_seeds.hpp"
#include "engines/streams/streams.hpp"

namespace rngaudit::battery {

namespace {

CheckConfig check_with(const std::string& test, const Parameters& parameters) {
  CheckConfig check = default_check(test);
  for (const auto& [name, value] : parameters.values) check.parameters.values.at(name) = value;
  return check;
}

CheckConfig repeatability_of(engines::SeededGenerator& generator) {
  const auto index = generator.first_unrepeatable_output();
  return check_with("repeatability",
                    {{{"first_seed", fmt::to_string(generator.seeds().first)},
                      {"differs_at", static_cast<std::int64_t>(index ? *index + 1 : 0)}}});
}

// Its work keeps in step with the battery's.
CheckConfig siblings_for(const Battery& battery, Parameters layout) {
  const std::uint64_t bytes = battery.budget_bytes.value_or(std::uint64_t{1} << 60);
  layout.values["tuples"] = static_cast<std::int64_t>(std::max<std::uint64_t>(bytes / 16, 1 << 23));
  return check_with("siblings", layout);
}

std::uint64_t seeds_for(const Battery& battery, bool cheap) {
  constexpr std::uint64_t kLeastSeeds = 2 * engines::SeedPlan::kMostProbes, kBytesPerSeed = 1024;
  constexpr std::uint64_t kSeedsPerProcess = 256;
  const std::uint64_t seeds =
      std::max(kLeastSeeds, battery.budget_bytes.value_or(0) / kBytesPerSeed);
  return cheap ? seeds : seeds / kSeedsPerProcess;
}

}  // namespace

SeedingRun prepare_streams(engines::SeededGenerator& generator, int count,
                           const std::optional<std::string>& spacing, const Battery& battery) {
  const CheckConfig repeatability = repeatability_of(generator);
  engines::Streams streams = engines::open_streams(generator, 0, count, spacing);
  const Parameters layout{
      {{"streams", std::int64_t{count}},
       {"first_seed", streams.from_seeds ? fmt::to_string(generator.seeds().first) : ""}}};
  std::string context = fmt::format("value n is of stream n mod {}", count);
  if (streams.from_seeds) context += ", " + streams.origin;
  return {engines::interleave(std::move(streams)),
          {repeatability, check_with("overlap", layout), siblings_for(battery, layout)},
          {BoundSubject::kStreams, context}};
}

SeedingRun prepare_across_seeds(std::unique_ptr<engines::SeededGenerator> generator,
                                const Battery& battery, RunOptions& options) {
  const CheckConfig repeatability = repeatability_of(*generator);
  generator->explore_seeds();
  const engines::SeedSpace seeds = generator->seeds();
  const std::size_t outputs = generator->outputs_per_seed();
  if (battery.budget_bytes && !battery.fixed && !options.max_bytes) {
    options.max_bytes = seeds_for(battery, generator->reseeds_cheaply()) * outputs *
                        generator->info().domain.bytes_per_value();
  }
  options.keep_going = options.keep_going || options.max_bytes;
  const Parameters layout{{{"streams", std::int64_t{0}},
                           {"outputs", static_cast<std::int64_t>(outputs)},
                           {"first_seed", fmt::to_string(seeds.first)},
                           {"least_seed", fmt::to_string(seeds.least)},
                           {"most_seed", fmt::to_string(seeds.most)}}};
  return {
      engines::open_across_seeds(std::move(generator), kBlockValues / outputs),
      {repeatability, check_with("same-stream", layout), check_with("overlap", layout),
       siblings_for(battery, layout)},
      {BoundSubject::kFirstOutputs,
       fmt::format("neighbouring values are the same output of neighbouring seeds, from seed {} on",
                   seeds.first)}};
}

void explain_woven_findings(const std::vector<CheckConfig>& added, const WovenLayout& layout,
                            RunResult& result) {
  for (StatisticResult& statistic : result.results) {
    const bool is_added = std::ranges::count(added, statistic.test, &CheckConfig::test) > 0;
    if (!is_added && !statistic.finding.empty()) statistic.finding += " (" + layout.context + ")";
  }
  // Weaving changes the order of the values. It multiplies an LFSR's degree and a lag, and breaks
  // up tuples and stuck stretches, so only a bound that ignores the order says anything of a
  // stream.
  std::erase_if(result.rules_out, [](const RuledOut& bound) { return bound.depends_on_order; });
  for (RuledOut& bound : result.rules_out) {
    bound.text += layout.subject == BoundSubject::kStreams ? ", over all the streams together"
                                                           : ", among the seeds' first outputs";
    bound.subject = layout.subject;
  }
}

}  // namespace rngaudit::battery
