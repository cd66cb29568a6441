#pragma once

#include "report/text/document.hpp"

namespace rngaudit::cli {

// To standard output, in colour if that is a terminal and NO_COLOR or TERM=dumb does not forbid it.
void print_document(const report::doc::Document& document);

}  // namespace rngaudit::cli
