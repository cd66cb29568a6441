#include <algorithm>

#include "battery/checks/repeats/point_rounds.hpp"
#include "battery/kernels/sort.hpp"
#include "battery/stats/occupancy.hpp"

namespace rngaudit::battery {
namespace {

class Collisions : public PointRounds {
 public:
  Collisions(const engines::Domain& domain, const Parameters& parameters)
      : PointRounds(domain, parameters, "a point came again") {
    round_points_ =
        static_cast<std::size_t>(std::clamp(cells() / 16, 2.0, static_cast<double>(round_points_)));
  }

 private:
  double expected_in(double points) const override { return expected_collisions(points, cells()); }

  template <class Point>
  std::uint64_t equal_points(std::span<Point> points) {
    sort_(points);
    return count_repeats<Point>(points);
  }

  std::uint64_t count_in(std::span<std::uint32_t> points) override { return equal_points(points); }
  std::uint64_t count_in(std::span<std::uint64_t> points) override { return equal_points(points); }

  Sorter sort_;
};

}  // namespace

CheckType collisions_check() {
  return {
      .name = "collisions",
      .summary = "On a very fine grid, do points land in the same cell as often as they should?",
      .definition =
          "Each round counts the points that equal an earlier one. The statistic is the total "
          "over the rounds.",
      .accuracy =
          "The count is a sum of independent coins, so a Poisson law with its exact mean is "
          "conservative in both tails.",
      .concerns = "Anyone who uses several values together: hashing, geometry, shuffles.",
      .references = "Knuth, The Art of Computer Programming, volume 2, section 3.3.2 I.",
      .parameters = PointRounds::parameters(1 << 20),
      .make = make_check<Collisions>};
}

}  // namespace rngaudit::battery
