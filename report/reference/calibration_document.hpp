#pragma once

#include "battery/run/calibration.hpp"
#include "report/text/document.hpp"

namespace rngaudit {

doc::Document calibration_document(const Calibration& calibration);

}  // namespace rngaudit
