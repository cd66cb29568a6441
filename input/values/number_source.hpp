#pragma once

#include <memory>

#include "engines/numbers/number_reader.hpp"
#include "input/request/input_request.hpp"
#include "input/request/input_source.hpp"

namespace rngaudit::input {

// Takes numbers as uniform integers or reals, in the range that the request states or that the
// first of them show. Completes `info`, and changes its format from dec to float for reals.
// Throws Error.
std::unique_ptr<InputSource> open_uniform_numbers(std::unique_ptr<engines::NumberReader> reader,
                                                  const InputRequest& request,
                                                  engines::SourceInfo info);

}  // namespace rngaudit::input
