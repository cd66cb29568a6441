#pragma once

#include <string>

#include "battery/calibration.hpp"
#include "report/text/document.hpp"

namespace rngaudit {

// "uniform", "conservative", "too-small" or "skipped".
std::string_view name_of(Honesty honesty);

doc::Document calibration_document(const Calibration& calibration);
std::string calibration_json(const Calibration& calibration);

}  // namespace rngaudit
