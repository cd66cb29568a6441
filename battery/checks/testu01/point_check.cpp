#include "battery/checks/testu01/point_check.hpp"

#include <algorithm>
#include <utility>

#include "support/error.hpp"

namespace rngaudit::battery::testu01 {

PointCheck::PointCheck(const engines::Domain& domain, const Parameters& parameters,
                       std::string name, bool last_leads)
    : GroupedCheck(domain, parameters, {std::move(name)}, parameters.integer("dimensions")),
      divisions_(parameters.integer("divisions")),
      last_leads_(last_leads) {
  for (std::size_t i = 0; i < group_size(); ++i) {
    if (cells_ > (std::uint64_t{1} << 63) / divisions_) {
      throw Error("divisions^dimensions must be at most 2^63");
    }
    cells_ *= divisions_;
  }
  require_cells(divisions_);
}

void PointCheck::add_groups(Words words) {
  const int dropped = view().dropped();
  const std::size_t dimensions = group_size();
  const std::uint64_t divisions = divisions_;
  const std::size_t count = words.size() / dimensions;
  points_.reserve(samples());
  points_.resize(points_.size() + count);
  const auto cells = std::span(points_).last(count);
  for (std::size_t digit = 0; digit < dimensions; ++digit) {
    std::size_t at = last_leads_ ? dimensions - 1 - digit : digit;
    for (std::uint64_t& cell : cells) {
      cell = cell * divisions + cell_of(words[at], dropped, divisions);
      at += dimensions;
    }
  }
}

std::vector<std::uint64_t> PointCheck::take_points() { return std::exchange(points_, {}); }

std::vector<ParameterSpec> point_parameters(std::int64_t divisions) {
  return with_common_parameters(
      5'000'000, 0,
      {{"divisions", divisions, "The equal parts of each axis (d).", 2, 0x1p32},
       {"dimensions", std::int64_t{2}, "The words in a point (t).", 1, 63}});
}

double discrete_p_value(double at_most, double at_least) {
  return at_least < at_most ? at_least : std::max(0.5, 1 - at_most);
}

}  // namespace rngaudit::battery::testu01
