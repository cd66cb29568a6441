#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "battery/check.hpp"
#include "battery/run/scheduler.hpp"
#include "engines/streams/seeded_generator.hpp"

namespace rngaudit::battery {

// How the values of several streams were woven into one.
struct WovenLayout {
  BoundSubject subject = BoundSubject::kStreams;
  std::string context;  // Says, after a finding, whose values its check saw.
};

// A run over several streams or seeds of one generator.
struct SeedingRun {
  std::unique_ptr<engines::Source> source;
  std::vector<CheckConfig> checks;  // To go before the battery's own, under the same alpha.
  WovenLayout layout;
};

// `count` streams, interleaved. Throws Error.
SeedingRun prepare_streams(engines::SeededGenerator& generator, int count,
                           const std::optional<std::string>& spacing, const Battery& battery);

// The first outputs of many seeds. Unless the battery is endless, `options` gets a budget in
// proportion to the battery's, if it has none, and the run goes on after a failure: the rule behind
// equal streams shows only in many seeds. Throws Error.
SeedingRun prepare_across_seeds(std::unique_ptr<engines::SeededGenerator> generator,
                                const Battery& battery, RunOptions& options);

// Makes the findings and the bounds of the battery's own checks say what they are about. `added`
// are the run's own checks.
void explain_woven_findings(const std::vector<CheckConfig>& added, const WovenLayout& layout,
                            RunResult& result);

}  // namespace rngaudit::battery
