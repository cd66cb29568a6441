#pragma once

#include <stdexcept>

namespace rngaudit::inline support {

// Something the user can put right: bad usage, configuration or input, or a generator that broke
// down. The message names the cause and the cure, and is shown as it is.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace rngaudit::inline support
