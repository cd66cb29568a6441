#pragma once

#include <string>
#include <vector>

#include "battery/checks/bit_field.hpp"
#include "battery/tally/poolable.hpp"

namespace rngaudit::battery {

// A check that joins a field of `dimension` successive words into a point, and counts some kind of
// coincidence in each round of `points` of them. The total is taken as Poisson.
class PointRounds : public MergeableCheckOf<PointRounds>, public Poolable {
 public:
  // Throws Error when a point has more than 64 bits.
  PointRounds(const engines::Domain& domain, const Parameters& parameters, Text coincidence);

  static std::vector<ParameterSpec> parameters(std::int64_t points);

  void consume(const Block& block) override;
  void end_of_stream() override;
  bool finished() const override { return rounds_left_ == 0; }
  std::vector<Statistic> evaluate() override;
  void merge_with(PointRounds& next);
  bool finishes_within(const MergeableCheck& next) const override;
  void pool_counts(CountArchive& archive) override;

 protected:
  double cells() const;

  // The mean for one round; 0 when a round of that size cannot be judged.
  virtual double expected_in(double points) const = 0;
  // How far the mean of a whole round may be off, as a part of itself.
  virtual double error_of_mean() const { return 0; }
  // Each may reorder and overwrite the points.
  virtual std::uint64_t count_in(std::span<std::uint32_t> points) = 0;
  virtual std::uint64_t count_in(std::span<std::uint64_t> points) = 0;

  std::size_t round_points_;
  std::int64_t rounds_left_;

 private:
  template <class Point>
  struct Points {
    std::vector<Point> open;  // Of the round under way.
    std::vector<Point> head;  // In a later stretch: those that end a round that began before it.
    std::size_t size() const { return open.size() + head.size(); }
  };

  std::size_t head_length() const;
  Tails tails() const;
  template <class Point>
  void gather(std::span<const std::uint64_t> words, Points<Point>& points);
  template <class Point>
  void finish_round(std::vector<Point>& points);
  template <class Point>
  void append(Points<Point>& points, Points<Point>& next);

  BitField field_;
  int dimension_;
  bool takes_steps_;
  Text coincidence_;
  Points<std::uint32_t> narrow_;  // These sort twice as fast.
  Points<std::uint64_t> wide_;
  std::vector<std::uint64_t> steps_;
  std::uint64_t words_ = 0;
  long double expected_ = 0;  // In a double, the rounding of 10^9 additions would show.
  std::uint64_t observed_ = 0;
  std::int64_t later_rounds_ = 0;  // Finished in a later stretch, and not yet in expected_.
  std::uint64_t pooled_streams_ = 0;
};

}  // namespace rngaudit::battery
