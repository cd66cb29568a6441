#pragma once

#include <cstdint>
#include <vector>

#include "battery/checks/testu01/kernels/bit_kernels.hpp"
#include "battery/checks/testu01/kernels/large_array.hpp"
#include "battery/checks/testu01/sampled_check.hpp"

namespace rngaudit::battery::testu01 {

// A test whose samples are points: `dimensions` words, each cut into `divisions` equal parts.
class PointCheck : public GroupedCheck {
 protected:
  // `last_leads` makes the last coordinate the most significant digit of a cell's number.
  PointCheck(const engines::Domain& domain, const Parameters& parameters, std::string name,
             bool last_leads);

  // The cells of this replication's points. The check clears them when it has used them.
  Keys& points() { return points_; }

  std::uint64_t last_cell() const { return last_cell_; }
  double cells() const { return static_cast<double>(last_cell_) + 1; }

 private:
  void add_groups(Words words) final;

  std::uint64_t divisions_;
  std::uint64_t last_cell_;
  bool last_leads_;
  Keys points_;
  PackedBits packed_;
};

std::vector<ParameterSpec> point_parameters(std::int64_t divisions);

// divisions^dimensions - 1. Throws Error if that needs more than 64 bits.
std::uint64_t last_cell_of(const Parameters& parameters);

}  // namespace rngaudit::battery::testu01
