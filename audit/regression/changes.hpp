#pragma once

#include "audit/regression/diff.hpp"

namespace rngaudit::audit {

// "Far" less or more data. Checkpoints double, and a new seed alone can move a failure by two.
constexpr std::uint64_t kFarFactor = 8;

// True when `name` is the test of `statistic`, its id, or the start of its id up to a slash.
bool is_named_by(const battery::StatisticResult& statistic, const std::string& name);

// The Change of every statistic that fails in either run, in the order of Diff::changes.
std::vector<Change> find_changes(const battery::RunResult& baseline,
                                 const battery::RunResult& current, const StreamChange& stream,
                                 const DiffOptions& options);

}  // namespace rngaudit::audit
