#pragma once

// Tests name the parts of every layer without its namespace.
namespace rngaudit {

namespace engines {}
namespace input {}
namespace battery {}
namespace audit {}
namespace report {}

using namespace engines;
using namespace input;
using namespace battery;
using namespace audit;
using namespace report;

}  // namespace rngaudit
