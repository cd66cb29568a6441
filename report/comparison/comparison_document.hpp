#pragma once

#include <string>

#include "audit/comparison/comparison.hpp"
#include "report/text/document.hpp"

namespace rngaudit::report {

std::string html_report(const audit::Comparison& comparison);
doc::Document comparison_document(const audit::Comparison& comparison);

}  // namespace rngaudit::report
