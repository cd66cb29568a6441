#pragma once

#include <cstdint>

namespace rngaudit::engines {

// Where some values stand in a file or a pipe, in the units that a user's tools count.
struct InputPlace {
  enum class Unit {
    kByte,              // Counted from 0.
    kDecompressedByte,  // The same, in what a compressed input unpacks to.
    kLine,              // Counted from 1.
  };

  Unit unit = Unit::kByte;
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  bool is_exact = true;

  bool operator==(const InputPlace&) const = default;
};

}  // namespace rngaudit::engines
