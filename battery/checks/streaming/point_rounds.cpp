#include "battery/checks/streaming/point_rounds.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"
#include "support/error.hpp"

namespace rngaudit {

PointRounds::PointRounds(const Domain& domain, const Parameters& parameters,
                         std::string coincidence)
    : round_points_(parameters.integer("points")),
      field_(domain, parameters),
      dimension_(parameters.small_integer("dimension")),
      takes_steps_(parameters.text("of") == "steps"),
      rounds_left_(parameters.integer("rounds")),
      coincidence_(std::move(coincidence)) {
  if (dimension_ * field_.width <= 64) return;
  throw Error(fmt::format("{} fields of {} bits do not fit in 64. Lower dimension or field_bits.",
                          dimension_, field_.width));
}

std::vector<ParameterSpec> PointRounds::parameters(std::int64_t points) {
  return BitField::with_parameters(
      {{"of", "words", "The words, or the steps from each to the next", 0, 0, {"words", "steps"}},
       {"dimension", 1, "Words to a point", 1, 64},
       {"points", points, "Points in a round", 256, 1 << 26},
       {"rounds", 1000000000, "The most rounds", 1, 1e9}});
}

double PointRounds::cells() const { return std::ldexp(1, dimension_ * field_.width); }

template <class Point>
void PointRounds::finish_round(std::vector<Point>& points) {
  if (const double mean = expected_in(static_cast<double>(points.size())); mean > 0) {
    expected_ += mean;
    observed_ += count_in(std::span(points));
  }
  points.clear();
  if (--rounds_left_ == 0) points.shrink_to_fit();
}

template <class Point>
void PointRounds::gather(std::span<const std::uint64_t> words, std::vector<Point>& points) {
  const BitField field = field_;
  const std::size_t dimension = dimension_;
  while (words.size() >= dimension && !finished()) {
    points.reserve(round_points_);
    const std::size_t count = std::min(words.size() / dimension, round_points_ - points.size());
    points.resize(points.size() + count);
    const std::uint64_t* word = words.data();
    for (Point& point : std::span(points).last(count)) {
      std::uint64_t joined = field.of(*word++);
      for (std::size_t axis = 1; axis < dimension; ++axis)
        joined = joined << field.width | field.of(*word++);
      point = static_cast<Point>(joined);
    }
    words = words.subspan(count * dimension);
    if (points.size() == round_points_) finish_round(points);
  }
}

void PointRounds::consume(const Block& block) {
  auto words = block.words();
  words_ += words.size();
  if (takes_steps_) {
    steps_.resize(words.size());
    std::adjacent_difference(words.begin(), words.end(), steps_.begin());
    words = steps_;
  }
  if (cells() <= 0x1p32) return gather(words, narrow_);
  gather(words, wide_);
}

void PointRounds::end_of_stream() {
  if (!narrow_.empty()) finish_round(narrow_);
  if (!wide_.empty()) finish_round(wide_);
}

std::vector<Statistic> PointRounds::evaluate() {
  if (expected_ == 0)
    return {Statistic::skipped("", needs(round_points_ * dimension_, words_, "words"))};
  const auto observed = static_cast<double>(observed_);
  const auto expected = static_cast<double>(expected_);
  return {{.value = observed,
           .tails = poisson_tails(expected, observed_),
           .finding = fmt::format("points made of {}{}, {} at a time, are too {}: {} {}",
                                  takes_steps_ ? "the steps between " : "", field_.text(),
                                  dimension_, observed < expected ? "evenly spread" : "regular",
                                  coincidence_, times_against(observed, expected))}};
}

}  // namespace rngaudit
