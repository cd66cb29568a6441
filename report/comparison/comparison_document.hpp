#pragma once

#include <string>

#include "report/comparison/comparison.hpp"
#include "report/text/document.hpp"

namespace rngaudit {

std::string html_report(const Comparison& comparison);
doc::Document comparison_document(const Comparison& comparison);

}  // namespace rngaudit
