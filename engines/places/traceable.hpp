#pragma once

#include <cstdint>

#include "engines/places/input_place.hpp"

namespace rngaudit::engines {

// A Source that decodes an input, and can trace its values back to it.
class Traceable {
 public:
  virtual ~Traceable() = default;

  // How many values it has handed out.
  virtual std::uint64_t position() const = 0;

  // Of the values from `first` to `last`, counted from 0, which it must have handed out.
  virtual InputPlace trace(std::uint64_t first, std::uint64_t last) const = 0;
};

}  // namespace rngaudit::engines
