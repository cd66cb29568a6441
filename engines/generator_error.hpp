#pragma once

#include "support/error.hpp"

namespace rngaudit::engines {

// The user's generator crashed, failed or stalled. What it gave until then is still worth testing.
class GeneratorError : public Error {
 public:
  using Error::Error;
};

}  // namespace rngaudit::engines
