#pragma once

#include <string>
#include <vector>

namespace rngaudit::cli {

// The files that a SOURCE may read, standard input included.
std::vector<std::string> files_of_source(const std::string& spec);

}  // namespace rngaudit::cli
