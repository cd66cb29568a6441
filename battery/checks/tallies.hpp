#pragma once

#include <array>

#include "battery/check.hpp"
#include "battery/kernels/bit_counts.hpp"
#include "battery/stats/histogram.hpp"

// What checks have counted. `resume` gives a check that goes on from a tally, so that it can be
// tried at lengths that no test could read. Counts that a tally leaves out are 0.
namespace rngaudit {

struct FrequencyTally {
  Histogram cells;
  BitCounts ones{};
  std::uint64_t values = 0;
};

struct KsTally {
  Histogram cells;
  std::uint64_t values = 0;
};

// The first value of a tuple gives the highest bits of its cell's number.
struct SerialTally {
  Histogram pairs;
  Histogram triples;
};

struct GapTally {
  std::vector<std::uint64_t> lengths;  // The last also holds the longer gaps.
  std::uint64_t values = 0;
  std::uint64_t gap_start = 0;  // The position of the gap that is still open.
  std::uint64_t longest = 0;
};

struct RunsTally {
  struct Monotone {
    static constexpr std::uint64_t kLongest = 20;
    std::array<std::uint64_t, kLongest + 1> lengths{};
    std::uint64_t open = 0;  // The length so far of the run that has not ended.
  };
  Monotone up;
  Monotone down;
  std::uint64_t sided = 0;  // Values that are above or below the middle.
  std::uint64_t crossings = 0;
};

// Sums of the values' scores, which lie in -31..31.
struct AutocorrelationTally {
  struct Lag {
    std::uint64_t pairs = 0;
    Int128 products = 0;
    Int128 squared_products = 0;
  };
  std::vector<Lag> lags;  // In the order of the parameter.
  Int128 squares = 0;
  std::uint64_t values = 0;
};

struct BitsTally {
  BitCounts ones{};
  std::uint64_t values = 0;
  BitCounts changes{};
  std::uint64_t steps = 0;
};

struct Gap16Tally {
  Histogram gaps;
  std::uint64_t pieces = 0;
};

struct LeadingZerosTally {
  Histogram cells;  // By the number of zeros, then by the next 12 bits.
};

struct ResiduesTally {
  Histogram windows;  // By their nine remainders, as the digits of a number.
};

std::unique_ptr<Check> resume(const Domain&, const Parameters&, FrequencyTally);
std::unique_ptr<Check> resume(const Domain&, const Parameters&, KsTally);
std::unique_ptr<Check> resume(const Domain&, const Parameters&, SerialTally);
std::unique_ptr<Check> resume(const Domain&, const Parameters&, GapTally);
std::unique_ptr<Check> resume(const Domain&, const Parameters&, const RunsTally&);
std::unique_ptr<Check> resume(const Domain&, const Parameters&, AutocorrelationTally);
std::unique_ptr<Check> resume(const Domain&, const Parameters&, const BitsTally&);
std::unique_ptr<Check> resume(const Domain&, const Parameters&, Gap16Tally);
std::unique_ptr<Check> resume(const Domain&, const Parameters&, LeadingZerosTally);
std::unique_ptr<Check> resume(const Domain&, const Parameters&, ResiduesTally);

}  // namespace rngaudit
