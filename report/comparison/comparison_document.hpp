#pragma once

#include <string>

#include "audit/comparison/comparison.hpp"
#include "report/text/document.hpp"

namespace rngaudit {

std::string html_report(const Comparison& comparison);
doc::Document comparison_document(const Comparison& comparison);

}  // namespace rngaudit
