#pragma once

#include <string>

#include "battery/run/calibration.hpp"

namespace rngaudit::audit {

// The format of schemas/calibration.schema.json.
std::string calibration_json(const battery::Calibration& calibration);

}  // namespace rngaudit::audit
