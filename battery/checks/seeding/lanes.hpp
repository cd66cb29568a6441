#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "battery/check.hpp"
#include "engines/streams/seed_plan.hpp"
#include "support/text.hpp"

namespace rngaudit::battery {

// The parameters that tell a check how the streams or seeds are laid out.
std::vector<ParameterSpec> lane_parameters(std::int64_t default_streams);

// Reads blocks as rows, in which each lane, a stream or a seed, has one value. Streams keep their
// lanes for the whole run. Across seeds each block is a tile of the SeedPlan, with new lanes.
class Lanes {
 public:
  // Throws Error for parameters that describe no layout.
  explicit Lanes(const Parameters& parameters);

  // Moves on to the whole rows that `block` completes. A block that was left out of a share ends
  // the reading, since the rows after it cannot be placed.
  void read(const Block& block);
  bool ended() const { return ended_; }

  bool across_seeds() const { return plan_.has_value(); }
  const engines::SeedSpace& seeds() const { return seeds_; }
  const engines::SeedTile& tile() const { return tile_; }
  std::size_t outputs_per_seed() const { return outputs_; }

  std::size_t count() const { return count_; }
  std::size_t rows() const { return count_ == 0 ? 0 : values_.size() / count_; }
  std::uint64_t first_row() const { return first_row_; }  // Counted from the lanes' start.
  std::span<const std::uint64_t> row(std::size_t index) const {
    return std::span(values_).subspan(index * count_, count_);
  }

  // "seed 7", "streams 0 and 3", "streams 0 and 3 (seeds 1 and 4)". A seed is the user's
  // choice and stands in every report, so it is disclosed.
  Text name(std::span<const std::size_t> lanes) const;

 private:
  engines::SeedSpace seeds_;
  bool seeded_streams_ = false;
  std::size_t outputs_;
  std::optional<engines::SeedPlan> plan_;
  engines::SeedTile tile_;
  std::size_t count_;
  std::vector<std::uint64_t> values_;
  std::uint64_t first_row_ = 0;
  std::uint64_t next_start_ = 0;
  bool ended_ = false;
};

}  // namespace rngaudit::battery
