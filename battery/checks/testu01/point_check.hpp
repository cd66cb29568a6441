#pragma once

#include <cstdint>
#include <vector>

#include "battery/checks/testu01/sampled_check.hpp"

namespace rngaudit::battery::testu01 {

// A test whose samples are points: `dimensions` words, each cut into `divisions` equal parts.
class PointCheck : public GroupedCheck {
 protected:
  // `last_leads` makes the last coordinate the most significant digit of a cell's number.
  PointCheck(const engines::Domain& domain, const Parameters& parameters, std::string name,
             bool last_leads);

  // The cells of this replication's points, which the check then no longer holds.
  std::vector<std::uint64_t> take_points();

  std::uint64_t cells() const { return cells_; }

 private:
  void add_groups(Words words) final;

  std::uint64_t divisions_;
  std::uint64_t cells_ = 1;
  bool last_leads_;
  std::vector<std::uint64_t> points_;
};

std::vector<ParameterSpec> point_parameters(std::int64_t divisions);

// The p-value that TestU01 gives a discrete statistic.
double discrete_p_value(double at_most, double at_least);

}  // namespace rngaudit::battery::testu01
