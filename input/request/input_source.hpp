#pragma once

#include <optional>

#include "engines/numbers/real_grid.hpp"
#include "engines/places/traceable.hpp"
#include "engines/source.hpp"

namespace rngaudit::input {

// What is settled about an input's values, beyond its format and its domain.
struct Reading {
  std::optional<int> word_bytes;  // 1, 2, 4 or 8.
  std::optional<engines::RealGrid> grid;
};

// A source that decodes bytes, and can say how, so that other bytes can be decoded alike.
class InputSource : public engines::Source, public engines::Traceable {
 public:
  virtual Reading reading() const = 0;
};

}  // namespace rngaudit::input
