#include "cli/source_files.hpp"

#include <sstream>

#include "audit/source/open_source.hpp"

namespace rngaudit::cli {

std::vector<std::string> files_of_source(const std::string& spec) {
  if (is_standard_input(spec)) return {"/dev/stdin"};
  std::vector<std::string> files{spec};
  // The part after the colon of file:PATH and plugin:PATH, and the part before that of HEADER:TYPE.
  for (auto colon = spec.find(':'); colon != std::string::npos; colon = spec.find(':', colon + 1)) {
    files.push_back(spec.substr(0, colon));
    files.push_back(spec.substr(colon + 1));
  }
  if (spec.starts_with("exec:")) {
    std::istringstream words(spec.substr(spec.find(':') + 1));
    for (std::string word; words >> word;) files.push_back(word);
  }
  return files;
}

}  // namespace rngaudit::cli
