#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "battery/parameters.hpp"

namespace rngaudit::battery {

// The part of the stream that an expensive check reads: everything up to `whole_bytes`, then
// `1 / one_in` of the stretch between each checkpoint and the next.
struct Share {
  std::uint64_t whole_bytes = 0;
  std::uint64_t one_in = 1;
  bool spread = false;  // In runs all over that stretch; else in one run at its start.

  bool operator==(const Share&) const = default;
};

// Where a finder searches again. From each window to the next is `1 / one_in` of the stream so far,
// or `every_bytes` if that is more.
struct Windows {
  std::uint64_t every_bytes = 0;
  std::uint64_t one_in = 16;
  Parameters parameters;  // Only those that differ from the first search's.

  bool operator==(const Windows&) const = default;
};

struct CheckConfig {
  std::string test;
  std::string label;  // Tells apart several uses of one test; may be empty.
  Parameters parameters;
  Share share;
  std::optional<Windows> windows;
  // What TestU01's summary calls each of its statistics. The label is then the test's number there.
  std::vector<std::string> titles;
  // Unless 0, it reads the words regrouped in blocks of this many bits: see testu01::in_bit_blocks.
  int block_bits = 0;

  // "serial" or "hamming/low4": how the ids of its results start.
  std::string id() const { return label.empty() ? test : test + "/" + label; }
  std::string title() const { return titles.empty() ? id() : titles.front(); }

  bool operator==(const CheckConfig&) const = default;
};

// A battery with everything resolved: no `extend` left, and every parameter spelled out.
struct Battery {
  std::string name;
  std::string description;
  std::optional<std::uint64_t> budget_bytes;  // Absent: until it fails or is stopped.
  // Replaces the budget for generators and devices, which never end by themselves.
  std::optional<std::uint64_t> endless_budget_bytes;
  // A fixed battery is judged once, at its end, and is incomplete if its input runs out.
  bool fixed = false;
  // Each check takes up the stream where the last one stopped; else one pass feeds them all, side
  // by side. A battery in turn is fixed.
  bool in_turn = false;
  std::vector<CheckConfig> checks;
  // "rabbit" or "alphabit" while the sizes of its checks are still to follow from a number of bits.
  std::string sizing;
  std::optional<std::uint64_t> total_bits;

  bool operator==(const Battery&) const = default;
};

}  // namespace rngaudit::battery
