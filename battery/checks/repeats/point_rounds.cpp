#include "battery/checks/repeats/point_rounds.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"
#include "support/error.hpp"

namespace rngaudit::battery {

PointRounds::PointRounds(const engines::Domain& domain, const Parameters& parameters,
                         Text coincidence)
    : round_points_(parameters.integer("points")),
      rounds_left_(parameters.integer("rounds")),
      field_(domain, parameters),
      dimension_(parameters.small_integer("dimension")),
      takes_steps_(parameters.text("of") == "steps"),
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

// Where blocks differ in their numbers of words, a later stretch cannot tell where a round starts.
std::size_t PointRounds::head_length() const {
  if (!is_later()) return 0;
  const std::optional<std::size_t> words = words_in_each_block(field_.layout);
  if (!words) return SIZE_MAX;
  const std::uint64_t before = blocks_before() * (*words / dimension_);
  return (round_points_ - before % round_points_) % round_points_;
}

template <class Point>
void PointRounds::finish_round(std::vector<Point>& points) {
  const double mean = expected_in(static_cast<double>(points.size()));
  if (mean > 0) observed_ += count_in(std::span(points));
  if (is_later()) {
    ++later_rounds_;
  } else {
    expected_ += mean;
  }
  points.clear();
  if (--rounds_left_ == 0) points.shrink_to_fit();
}

template <class Point>
void PointRounds::gather(std::span<const std::uint64_t> words, Points<Point>& points) {
  const BitField field = field_;
  const std::size_t dimension = dimension_;
  while (words.size() >= dimension && !finished()) {
    const bool is_head = points.head.size() < head_length();
    std::vector<Point>& list = is_head ? points.head : points.open;
    if (!is_head) list.reserve(round_points_);
    const std::size_t room = (is_head ? head_length() : round_points_) - list.size();
    const std::size_t count = std::min(words.size() / dimension, room);
    list.resize(list.size() + count);
    const std::uint64_t* word = words.data();
    for (Point& point : std::span(list).last(count)) {
      std::uint64_t joined = field.of(*word++);
      for (std::size_t axis = 1; axis < dimension; ++axis)
        joined = joined << field.width | field.of(*word++);
      point = static_cast<Point>(joined);
    }
    words = words.subspan(count * dimension);
    if (points.open.size() == round_points_) finish_round(points.open);
  }
}

template <class Point>
void PointRounds::append(Points<Point>& points, Points<Point>& next) {
  for (std::span<const Point> head = next.head; !head.empty();) {
    const auto part = head.first(std::min(head.size(), round_points_ - points.open.size()));
    points.open.insert(points.open.end(), part.begin(), part.end());
    if (points.open.size() == round_points_) finish_round(points.open);
    head = head.subspan(part.size());
  }
  points.open.insert(points.open.end(), next.open.begin(), next.open.end());
}

void PointRounds::merge_with(PointRounds& next) {
  append(narrow_, next.narrow_);
  append(wide_, next.wide_);
  // One by one, so that the sum is rounded as it would be without the cut.
  const double mean = expected_in(static_cast<double>(round_points_));
  for (std::int64_t round = 0; round < next.later_rounds_; ++round) expected_ += mean;
  rounds_left_ -= next.later_rounds_;
  observed_ += next.observed_;
  words_ += next.words_;
}

bool PointRounds::finishes_within(const MergeableCheck& next) const {
  const auto& later = dynamic_cast<const PointRounds&>(next);
  const std::size_t points =
      narrow_.size() + wide_.size() + later.narrow_.size() + later.wide_.size();
  return later.later_rounds_ + static_cast<std::int64_t>(points / round_points_) >= rounds_left_;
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
  if (!narrow_.open.empty()) finish_round(narrow_.open);
  if (!wide_.open.empty()) finish_round(wide_.open);
}

void PointRounds::pool_counts(CountArchive& archive) {
  archive(words_, expected_, observed_);
  if (archive.is_adding()) ++pooled_streams_;
}

// One run ends before the error of its mean could show. A pool has no such end, so each of its
// tails takes the mean that is least in its favour. A stream's last round may be short, and is then
// off by no more than a whole one.
Tails PointRounds::tails() const {
  const auto mean = static_cast<double>(expected_);
  if (pooled_streams_ == 0) return poisson_tails(mean, observed_);
  const double last_rounds =
      static_cast<double>(pooled_streams_) * expected_in(static_cast<double>(round_points_));
  const double doubt = error_of_mean() * (mean + last_rounds);
  return {poisson_tails(mean + doubt, observed_).log_right,
          doubt < mean ? poisson_tails(mean - doubt, observed_).log_left : 0};
}

std::vector<Statistic> PointRounds::evaluate() {
  if (expected_ == 0)
    return {Statistic::skipped(
        "", needs_words(field_.layout, static_cast<double>(round_points_ * dimension_), words_))};
  const auto observed = static_cast<double>(observed_);
  const auto expected = static_cast<double>(expected_);
  return {{.value = disclosed(observed),
           .tails = tails(),
           .finding = say("points made of {}{}, {} at a time, are too {}: {} {}",
                          takes_steps_ ? "the steps between " : "", field_.text(),
                          disclosed(dimension_), observed < expected ? "evenly spread" : "regular",
                          coincidence_, times_against(observed, expected))}};
}

}  // namespace rngaudit::battery
