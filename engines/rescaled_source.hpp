#pragma once

#include <memory>

#include "engines/source.hpp"

namespace rngaudit::engines {

// Values of `domain`, made of the top digits of the source's. Those that would bias them are
// dropped, so a perfect source gives a perfect one. Throws Error when the source's range is
// smaller.
std::unique_ptr<Source> rescale(std::unique_ptr<Source> source, const Domain& domain);

}  // namespace rngaudit::engines
