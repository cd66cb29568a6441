#pragma once

#include <string>
#include <utility>

#include "support/error.hpp"

namespace rngaudit::engines {

// The user's generator crashed, failed or stalled. What it gave until then is still worth testing.
class GeneratorError : public Error {
 public:
  explicit GeneratorError(Text problem, std::string excerpt = {})
      : Error(Fault{.kind = Fault::Kind::kGenerator,
                    .problem = std::move(problem),
                    .excerpt = std::move(excerpt)}) {}
};

}  // namespace rngaudit::engines
