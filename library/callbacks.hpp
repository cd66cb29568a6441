#pragma once

#include <memory>

#include "engines/numbers/number_reader.hpp"
#include "rngaudit/rngaudit.hpp"

// The caller's generators as sources. Each refers to its callback, which must outlive it.
namespace rngaudit {

std::unique_ptr<engines::Source> open_callback(const FillFunction& fill,
                                               const engines::Domain& domain);
engines::OpenedNumbers open_callback(const VariateFillFunction& fill);

}  // namespace rngaudit
