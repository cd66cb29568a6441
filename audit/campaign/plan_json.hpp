#pragma once

#include <string_view>

#include "audit/campaign/plan.hpp"
#include "audit/json/json.hpp"

// A plan as the object that a plan file is, and that a manifest holds.
namespace rngaudit::audit {

Plan read_plan(const Field& root);  // Throws Error.
Json plan_json(const Plan& plan);

// Throws Error unless `field` names `schema`.
void refuse_other_schema(const Field& field, std::string_view schema);

}  // namespace rngaudit::audit
