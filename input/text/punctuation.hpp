#pragma once

#include <span>

#include "input/request/input_request.hpp"
#include "input/text/lines.hpp"

namespace rngaudit::input {

struct Punctuation {
  char delimiter;  // For split_cells.
  char point;      // The decimal mark.
};

// Tells what separates cells, decimals and thousands. Throws Error, naming the input `name`, when
// only the user can say.
Punctuation detect_punctuation(std::span<const Line> lines, const InputRequest& request,
                               const std::string& name);

}  // namespace rngaudit::input
