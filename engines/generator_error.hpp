#pragma once

#include "support/error.hpp"

namespace rngaudit {

// The user's generator crashed, failed or stalled. What it gave until then is still worth testing.
class GeneratorError : public Error {
 public:
  using Error::Error;
};

}  // namespace rngaudit
