#pragma once

#include <memory>

#include "engines/variates/law.hpp"
#include "engines/variates/law_arguments.hpp"

namespace rngaudit::engines {

// A law that lists its values and their chances. Throws Error.
std::unique_ptr<Law> make_table_law(LawArguments& arguments);

}  // namespace rngaudit::engines
