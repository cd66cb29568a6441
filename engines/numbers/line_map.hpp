#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engines/numbers/number.hpp"
#include "engines/places/input_place.hpp"

namespace rngaudit::engines {

// Remembers the line of every value of a text, in bounded memory. It stores one entry for each
// change of layout, such as a comment or a shorter line. When there are more than it may keep, it
// merges neighbours, and its answers between them become estimates.
class LineMap {
 public:
  static constexpr std::size_t kMostRuns = std::size_t{1} << 16;

  explicit LineMap(std::size_t most_runs = kMostRuns) : most_runs_(most_runs) {}

  // Both append values. Lines start at 1 and never decrease.
  void add(std::span<const Number> numbers);
  void add(std::uint64_t count, std::uint64_t line);

  std::uint64_t size() const { return size_; }

  // The lines of the values from `first` to `last`, counted from 0.
  InputPlace lines_of(std::uint64_t first, std::uint64_t last) const;

 private:
  // Lines that hold equally many values and are equally far apart. It lasts until the next run.
  struct Run {
    std::uint64_t start = 0;  // Its first value, which is the first of its line.
    std::uint64_t line = 0;
    std::uint64_t per_line = 0;  // 0 when it was merged from unlike runs.
    std::uint64_t step = 0;
  };

  void begin_run(const Run& run);
  void merge_short_runs();
  InputPlace line_of(std::uint64_t value) const;

  std::size_t most_runs_;
  std::vector<Run> runs_;
  std::uint64_t shortest_run_ = 0;  // In values.
  // The last line, which may yet grow, with the layout of the line before it.
  Run open_;
  std::uint64_t size_ = 0;
};

}  // namespace rngaudit::engines
