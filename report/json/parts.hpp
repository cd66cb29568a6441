#pragma once

#include "report/json/json.hpp"
#include "report/regression/diff.hpp"

// The objects that more than one format holds.
namespace rngaudit {

Json source_json(const RunResult& result);
Json diff_json(const Diff& diff);
Diff read_diff(const Field& field);

}  // namespace rngaudit
