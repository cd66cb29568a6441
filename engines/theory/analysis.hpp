#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engines/source.hpp"

namespace rngaudit::engines {

// One step of the argument for a period.
struct Reason {
  enum class Status { kFact, kHolds, kFails, kUnknown };
  Status status = Status::kFact;
  std::string text;
};

// An integer of any size.
struct Magnitude {
  std::string decimal;
  std::string compact;  // "2^31-2"; the same as `decimal` where there is no such form.
  double log2 = 0;
};

// The spectral test in one dimension t. All t-tuples of successive fractions lie on parallel
// planes 1 / nu apart, and on none that are further apart.
struct SpectralRow {
  int dimension = 0;
  std::string nu_squared;
  double distance = 0;
  double merit = 0;                 // nu over the most that a lattice of this density can have.
  std::vector<std::string> normal;  // The shortest vector of the dual lattice.
  std::string planes;               // At most this many of them cut the unit cube.
};

// What theory says of an engine and a seed. What could not be worked out is absent.
struct Analysis {
  std::string spec;
  std::optional<std::string> seed;
  std::string recurrence;

  std::optional<Magnitude> period;
  std::optional<std::uint64_t> tail;  // The steps before the cycle is entered.
  std::optional<bool> full_period;
  std::optional<Magnitude> longest_period;  // Of any generator of this kind and size.
  std::vector<Reason> reasons;

  std::string lattice;      // What the spectral test was run on, or why there is none.
  int grid_dimensions = 0;  // Up to here the planes are only those of the outputs' own grid.
  std::vector<SpectralRow> spectral;
  std::vector<SpectralRow> orbit_spectral;  // For an MCG modulo a power of two: that of m / 4.
};

inline constexpr int kMostSpectralDimensions = 32;

struct AnalysisOptions {
  std::optional<std::string> seed;
  int dimensions = 8;  // The spectral test runs from 2 to this.
  Cancelled cancelled;
};

}  // namespace rngaudit::engines
