#include "engines/numbers/line_map.hpp"

#include <algorithm>

namespace rngaudit::engines {

namespace {

bool are_one_a_line(std::span<const Number> numbers, std::uint64_t line) {
  std::uint64_t mismatch = 0;
#pragma GCC unroll 8
  for (const Number& number : numbers) mismatch |= number.place ^ line++;
  return mismatch == 0;
}

}  // namespace

// Every number of a text passes here, so the usual layout has a short cut, and the loop for the
// others works on copies that can stay in registers.
void LineMap::add(std::span<const Number> numbers) {
  if (open_.per_line == 1 && open_.step == 1 && open_.start + 1 == size_ &&
      are_one_a_line(numbers, open_.line + 1)) {
    open_.start += numbers.size();
    open_.line += numbers.size();
    size_ += numbers.size();
    return;
  }
  auto [start, line, per_line, step] = open_;
  std::uint64_t position = size_;
  for (const Number& number : numbers) {
    if (number.place != line) {
      if (position - start != per_line || number.place - line != step) [[unlikely]] {
        per_line = position - start;
        step = number.place - line;
        begin_run({start, line, per_line, step});
      }
      start = position;
      line = number.place;
    }
    ++position;
  }
  open_ = {start, line, per_line, step};
  size_ = position;
}

void LineMap::add(std::uint64_t count, std::uint64_t line) {
  if (count == 0) return;
  const Number first{.place = line};
  add({&first, 1});
  size_ += count - 1;
}

void LineMap::begin_run(const Run& run) {
  if (run.per_line == 0) return;  // Nothing precedes the first value.
  if (!runs_.empty() && run.start - runs_.back().start < shortest_run_) {
    runs_.back().per_line = 0;
    return;
  }
  runs_.push_back(run);
  while (runs_.size() >= most_runs_) merge_short_runs();
}

void LineMap::merge_short_runs() {
  shortest_run_ =
      std::max<std::uint64_t>(2 * shortest_run_, 2 * runs_.back().start / most_runs_ + 1);
  std::size_t kept = 0;
  for (std::size_t next = 1; next < runs_.size(); ++next) {
    if (runs_[next].start - runs_[kept].start < shortest_run_) {
      runs_[kept].per_line = 0;
    } else {
      runs_[++kept] = runs_[next];
    }
  }
  runs_.resize(kept + 1);
}

InputPlace LineMap::line_of(std::uint64_t value) const {
  const auto on_line = [](std::uint64_t line, bool is_exact) {
    return InputPlace{InputPlace::Unit::kLine, line, line, is_exact};
  };
  if (value >= open_.start) return on_line(open_.line, value < size_);
  const auto after = std::ranges::upper_bound(runs_, value, {}, &Run::start);
  const Run& run = *(after - 1);
  const std::uint64_t offset = value - run.start;
  if (run.per_line > 0) return on_line(run.line + offset / run.per_line * run.step, true);
  const Run& next = after == runs_.end() ? open_ : *after;
  const Uint128 lines = Uint128{offset} * (next.line - run.line) / (next.start - run.start);
  return on_line(run.line + static_cast<std::uint64_t>(lines), offset == 0);
}

InputPlace LineMap::lines_of(std::uint64_t first, std::uint64_t last) const {
  const InputPlace from = line_of(first);
  const InputPlace to = line_of(last);
  return {InputPlace::Unit::kLine, from.first, to.last, from.is_exact && to.is_exact};
}

}  // namespace rngaudit::engines
