#include "battery/run/window_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rngaudit::battery {
namespace {

constexpr std::size_t kMostWaitingWindows = 32;
constexpr std::uint64_t kPassesAfterAFlaw = 12;

// The parts c / ((k + c) (k + c + 1)) of the windows k = 0, 1, ... telescope to a sum of 1.
double log_part_of_alpha(std::uint64_t window) {
  constexpr double kOffset = 16;
  const double shifted = static_cast<double>(window) + kOffset;
  return std::log(kOffset / (shifted * (shifted + 1)));
}

// A finder's p-values are ordinary or vanishing, so the run's own threshold would choose no others.
bool is_failing(const Statistic& statistic) { return statistic.tails.log_right < std::log(1e-12); }

// A major failure goes before any minor one, which the run may tolerate.
bool is_worse(const Statistic& one, const Statistic& other) {
  if (!one.skip_reason.empty()) return false;
  if (!other.skip_reason.empty()) return true;
  if (is_failing(one) && is_failing(other) && one.severity != other.severity) {
    return one.severity > other.severity;
  }
  return one.tails.log_right < other.tails.log_right;
}

// The most extreme statistic of a window, with one tail that allows for all the others.
Statistic search_window(Check& finder, std::uint64_t window) {
  finder.end_of_stream();
  std::vector<Statistic> statistics = finder.evaluate();
  Statistic* worst = &statistics.front();
  for (Statistic& statistic : statistics) {
    const double tails = static_cast<double>(statistics.size()) * statistic.tails.count();
    statistic.tails = {
        std::min(statistic.tails.log_smaller() + std::log(tails) - log_part_of_alpha(window), 0.0)};
    if (is_worse(statistic, *worst)) worst = &statistic;
  }
  // Its plot data stays behind, since plots draw on the start of the stream.
  return {.name = "windows",
          .value = worst->value,
          .tails = worst->tails,
          .finding = worst->finding,
          .severity = worst->severity,
          .skip_reason = worst->skip_reason};
}

}  // namespace

WindowSearch::WindowSearch(const Windows& windows, const engines::Domain& domain,
                           Factory make_finder)
    : least_spacing_(std::max<std::uint64_t>(
          1, windows.every_bytes / domain.bytes_per_value() / kBlockValues)),
      one_in_(windows.one_in),
      make_finder_(std::move(make_finder)) {
  const std::unique_ptr<Check> unfed = make_finder_();
  is_unfit_ = unfed->finished();
  worst_ = search_window(*unfed, 0);
}

bool WindowSearch::wants(const Block& block) const {
  return !is_unfit_ && (open_ || block.start() >= next_start_);
}

void WindowSearch::consume(const Block& block) {
  if (!open_) {
    open_ = Window{make_finder_(), {.first = block.start()}};
    const std::uint64_t number = block.start() / kBlockValues;
    const std::uint64_t next = number + std::max(least_spacing_, number / one_in_);
    next_start_ = std::min(next, UINT64_MAX / kBlockValues) * kBlockValues;
  }
  if (open_->finder->wants(block)) open_->finder->consume(block);
  open_->place.last = block.end() - 1;
  if (block.end() >= next_start_ || !open_->finder->wants(block)) close_window();
  if (closed_.size() >= kMostWaitingWindows) search_closed_windows();
}

void WindowSearch::close_window() {
  if (open_) closed_.push_back(*std::exchange(open_, std::nullopt));
}

void WindowSearch::search_closed_windows() {
  std::vector<Statistic> statistics(closed_.size());
  workers().for_each_index(closed_.size(), [&](std::size_t index) {
    statistics[index] = search_window(*closed_[index].finder, searched_ + index);
  });
  for (std::size_t index = 0; index < closed_.size(); ++index) {
    record(std::move(statistics[index]), closed_[index].place);
  }
  searched_ += closed_.size();
  closed_.clear();
}

void WindowSearch::record(Statistic statistic, const Place& place) {
  if (!statistic.skip_reason.empty()) {
    if (!worst_.skip_reason.empty()) worst_ = std::move(statistic);
    return;
  }
  if (is_failing(statistic)) {
    failed_ = Place{failed_.value_or(place).first, place.last};
    failures_are_unbroken_ = failures_are_unbroken_ && passes_ == 0;
  } else {
    ++passes_;
  }
  statistic.where = place;
  if (is_worse(statistic, worst_)) worst_ = std::move(statistic);
}

std::vector<Statistic> WindowSearch::evaluate() {
  search_closed_windows();
  Statistic statistic = worst_;
  if (failed_) statistic.where = failed_;
  // A search may find a flaw of the whole stream in only some windows. So one that is there from
  // the start has a place only once it has clearly ended.
  const bool has_ended = failures_are_unbroken_ && passes_ >= kPassesAfterAFlaw;
  if (statistic.where && statistic.where->first == 0 && !has_ended) statistic.where.reset();
  return {statistic};
}

}  // namespace rngaudit::battery
