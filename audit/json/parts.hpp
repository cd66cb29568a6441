#pragma once

#include "audit/json/json.hpp"
#include "audit/regression/diff.hpp"

// The objects that more than one format holds.
namespace rngaudit {

Json source_json(const RunResult& result);
Json diff_json(const Diff& diff);
Diff read_diff(const Field& field);

}  // namespace rngaudit
