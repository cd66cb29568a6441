#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "battery/kernels/hash.hpp"
#include "battery/tally/count_archive.hpp"
#include "battery/views/block.hpp"

namespace rngaudit::battery {

// A place in a stream that its own values single out, so another stream that passes through the
// same values is likely to keep it too (Broder's min-wise hashing).
struct Landmark {
  std::uint64_t rank = 0;  // A hash of the 64 bits or more that end here. The least are kept.
  Hash128 content{};       // Of the 256 bits or more that follow.
  std::uint64_t position = 0;

  auto order() const { return std::tuple(rank, content[0], content[1], position); }
};

// How near some values came to the ends of their range.
struct EndGaps {
  void add(const EndGaps& more);

  std::uint64_t values = 0;
  std::uint64_t below = 0;  // Both are void without values.
  std::uint64_t above = 0;
};

// The few kilobytes of a stream by which a pool tells whether its runs may be added up.
struct StreamSketch {
  std::vector<Landmark> landmarks;
  std::vector<std::uint64_t> probe;  // Some successive words, from late in the stream.
  std::uint64_t probe_end = 0;       // The position of the value after them.
  EndGaps ends;

  // Writes it, or reads it into an empty one.
  void transfer(CountArchive& archive);
};

// Makes a sketch from a stream's blocks, in order. It reads the first 16, and then one in 16.
class Sketcher {
 public:
  explicit Sketcher(const engines::Domain& domain);

  void add(const Block& block);
  StreamSketch finish();

 private:
  void watch_ends(const Block& block);
  void find_landmarks(const Block& block);
  void keep_least_landmarks();

  std::uint64_t most_value_;
  int value_bits_;  // That each value is sure to hold, and at most 32.
  std::uint64_t stagger_ = 0;
  std::uint64_t rank_limit_ = UINT64_MAX >> 6;
  StreamSketch sketch_;
};

}  // namespace rngaudit::battery
