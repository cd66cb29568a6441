#include "engines/variates/table_law.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace rngaudit::engines {
namespace {

class TableLaw final : public Law {
 public:
  TableLaw(LawInfo info, const std::vector<double>& chances)
      : Law(std::move(info)), splits_(chances.size() + 1, Split{0, 0}) {
    for (std::size_t i = 0, j = chances.size(); j > 0; ++i, --j) {
      splits_[i + 1].below = splits_[i].below + chances[i];
      splits_[j - 1].above = splits_[j].above + chances[j - 1];
    }
    splits_.front().above = splits_.back().below = 1;
  }

  Split split(double x) const override {
    return splits_[std::ranges::upper_bound(info().table, x) - info().table.begin()];
  }

  double quantile(const Split& place) const override {
    const auto found =
        std::partition_point(splits_.begin() + 1, splits_.end() - 1, [&](const Split& at) {
          return place.below < 0.5 ? at.below < place.below : at.above > place.above;
        });
    return info().table[found - splits_.begin() - 1];
  }

  // A fraction may have passed through a float or %g.
  std::optional<double> atom_at(double x) const override {
    const std::vector<double>& values = info().table;
    auto nearest = std::lower_bound(values.begin(), values.end() - 1, x);
    if (nearest != values.begin() && x - nearest[-1] < *nearest - x) --nearest;
    const double slack = *nearest == std::floor(*nearest) ? 0 : 5e-6 * std::abs(*nearest);
    return std::abs(x - *nearest) <= slack ? std::optional(*nearest) : std::nullopt;
  }

 private:
  std::vector<Split> splits_;  // Below the first value, and then at each.
};

std::array<double, 4> table_moments(const std::vector<double>& values,
                                    const std::vector<double>& chances) {
  const auto about = [&](double centre, int power) {
    double sum = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      sum += chances[i] * std::pow(values[i] - centre, power);
    }
    return sum;
  };
  const double mean = about(0, 1);
  const double sd = std::sqrt(about(mean, 2));
  return {mean, sd, about(mean, 3) / std::pow(sd, 3), about(mean, 4) / std::pow(sd, 4)};
}

}  // namespace

std::unique_ptr<Law> make_table_law(LawArguments& arguments) {
  std::map<double, double> table;
  double total = 0;
  for (const LawArguments::Entry& entry : arguments.take_all()) {
    const double value = arguments.parse_real(entry.key);
    if (std::abs(value) > 1e15) arguments.refuse("the values must be from -1e15 to 1e15");
    if (entry.value < 0) arguments.refuse(fmt::format("the chance of {} is negative", entry.key));
    if (!table.emplace(value, entry.value).second) {
      arguments.refuse(fmt::format("{} is given twice", entry.key));
    }
    total += entry.value;
  }
  std::erase_if(table, [](const auto& row) { return row.second == 0; });
  if (table.size() < 2) arguments.refuse("fewer than two values can occur");
  // Enough for chances of three decimals, such as three of 0.333.
  if (std::abs(total - 1) > 0.0025) {
    arguments.refuse(fmt::format("the chances add up to {:.6g}, not 1", total));
  }
  LawInfo info{.spec = arguments.full_spec(),
               .least = table.begin()->first,
               .most = table.rbegin()->first,
               .discrete = true};
  std::vector<double> chances;
  for (const auto& [value, chance] : table) {
    info.table.push_back(value);
    chances.push_back(chance / total);
  }
  info.moments = table_moments(info.table, chances);
  return std::make_unique<TableLaw>(std::move(info), chances);
}

}  // namespace rngaudit::engines
