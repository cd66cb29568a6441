#pragma once

#include <string>

#include "battery/result.hpp"

// What stands for a range whose ends are values of the source, in a result that hides those.
namespace rngaudit::audit {

// As battery::digest_of_range. Empty if the result has neither a sample nor a digest.
std::string range_digest(const battery::RunResult& result);

// What the source's values are, in words that a report of this result may show.
std::string describe_domain(const battery::RunResult& result);

}  // namespace rngaudit::audit
