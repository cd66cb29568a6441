#pragma once

#include <string>

#include "battery/run/calibration.hpp"

namespace rngaudit {

// The format of schemas/calibration.schema.json.
std::string calibration_json(const Calibration& calibration);

}  // namespace rngaudit
