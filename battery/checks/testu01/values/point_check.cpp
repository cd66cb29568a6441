#include "battery/checks/testu01/values/point_check.hpp"

#include <bit>
#include <utility>

#include "support/error.hpp"

namespace rngaudit::battery::testu01 {

PointCheck::PointCheck(const engines::Domain& domain, const Parameters& parameters,
                       std::string name, bool last_leads)
    : GroupedCheck(domain, parameters, {std::move(name)}, parameters.integer("dimensions")),
      divisions_(parameters.integer("divisions")),
      last_cell_(last_cell_of(parameters)),
      last_leads_(last_leads) {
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
  if (std::has_single_bit(divisions) && !last_leads_) {
    return join_fields(words, {dropped, std::countr_zero(divisions)}, packed_, cells);
  }
  const std::uint32_t* point = words.data();
  for (std::uint64_t& cell : cells) {
    std::uint64_t number = 0;
    for (std::size_t i = 0; i < dimensions; ++i) {
      number = number * divisions +
               cell_of(point[last_leads_ ? dimensions - 1 - i : i], dropped, divisions);
    }
    cell = number;
    point += dimensions;
  }
}

std::vector<ParameterSpec> point_parameters(std::int64_t divisions) {
  return with_common_parameters(
      5'000'000, 0,
      {{"divisions", divisions, "The equal parts of each axis (d).", 2, 0x1p32},
       {"dimensions", std::int64_t{2}, "The words in a point (t).", 1, 63}});
}

std::uint64_t last_cell_of(const Parameters& parameters) {
  Uint128 cells = 1;
  for (int i = 0; i < parameters.integer("dimensions"); ++i) {
    cells *= static_cast<std::uint64_t>(parameters.integer("divisions"));
    if (cells > Uint128{1} << 64) throw Error("divisions^dimensions must be at most 2^64");
  }
  return static_cast<std::uint64_t>(cells - 1);
}

}  // namespace rngaudit::battery::testu01
