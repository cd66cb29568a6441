#pragma once

#include <string>
#include <vector>

#include "battery/check.hpp"
#include "battery/checks/bit_field.hpp"

namespace rngaudit {

// A check that joins a field of `dimension` successive words into a point, and counts some kind of
// coincidence in each round of `points` of them. The total is taken as Poisson.
class PointRounds : public Check {
 public:
  // Throws Error when a point has more than 64 bits.
  PointRounds(const Domain& domain, const Parameters& parameters, std::string coincidence);

  static std::vector<ParameterSpec> parameters(std::int64_t points);

  void consume(const Block& block) override;
  void end_of_stream() override;
  bool finished() const override { return rounds_left_ == 0; }
  std::vector<Statistic> evaluate() override;

 protected:
  double cells() const;

  // The mean for one round; 0 when a round of that size cannot be judged.
  virtual double expected_in(double points) const = 0;
  // Each may reorder and overwrite the points.
  virtual std::uint64_t count_in(std::span<std::uint32_t> points) = 0;
  virtual std::uint64_t count_in(std::span<std::uint64_t> points) = 0;

  std::size_t round_points_;

 private:
  template <class Point>
  void gather(std::span<const std::uint64_t> words, std::vector<Point>& points);
  template <class Point>
  void finish_round(std::vector<Point>& points);

  BitField field_;
  int dimension_;
  bool takes_steps_;
  std::int64_t rounds_left_;
  std::string coincidence_;
  std::vector<std::uint32_t> narrow_;  // These sort twice as fast.
  std::vector<std::uint64_t> wide_;
  std::vector<std::uint64_t> steps_;
  std::uint64_t words_ = 0;
  long double expected_ = 0;  // In a double, the rounding of 10^9 additions would show.
  std::uint64_t observed_ = 0;
};

}  // namespace rngaudit
