#pragma once

#include <cstdint>
#include <optional>

#include "engines/source.hpp"

namespace rngaudit::audit {

// How long a source took to make some values, with no test running.
struct Speed {
  std::uint64_t values = 1;
  double seconds = 1;

  double ns_per_value() const { return seconds * 1e9 / static_cast<double>(values); }
  double gb_per_second(const engines::Domain& domain) const {
    return static_cast<double>(domain.bytes_per_value()) / ns_per_value();
  }
};

// Times the next values of `source` for about `seconds`, in batches of at most `most_values`.
// Absent when the source ends or breaks down first, or is stored data, whose speed is the disk's.
std::optional<Speed> measure_speed(engines::Source& source, double seconds,
                                   std::uint64_t most_values);

}  // namespace rngaudit::audit
