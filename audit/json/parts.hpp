#pragma once

#include "audit/json/json.hpp"
#include "audit/regression/diff.hpp"

// The objects that more than one format holds.
namespace rngaudit::audit {

Json source_json(const battery::RunResult& result);
Json rules_out_json(const battery::RunResult& result);
Json diff_json(const Diff& diff);
Diff read_diff(const Field& field);

}  // namespace rngaudit::audit
