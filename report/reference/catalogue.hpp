#pragma once

#include <string>

#include "report/text/document.hpp"

// What `list` and `explain` say.
namespace rngaudit::report {

doc::Document list_engines();
doc::Document list_tests();
doc::Document list_batteries();

// Explains a test, a result's id, an engine, a battery or a battery file. Throws Error.
doc::Document explain(const std::string& name);

// Every test explained, which is docs/checks.md.
doc::Document explain_tests();

}  // namespace rngaudit::report
