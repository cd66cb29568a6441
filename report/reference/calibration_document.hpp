#pragma once

#include "battery/run/calibration.hpp"
#include "report/text/document.hpp"

namespace rngaudit::report {

doc::Document calibration_document(const battery::Calibration& calibration);

}  // namespace rngaudit::report
