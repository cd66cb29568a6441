#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "battery/checks/testu01/kernels/duplicates.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/tuple_laws.hpp"
#include "battery/checks/testu01/values/point_check.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// A test on the cells of all tuples of `dimensions` successive words, on a circle.
class TupleCheck : public SlidingCheck {
 protected:
  TupleCheck(const engines::Domain& domain, const Parameters& parameters, std::string name)
      : SlidingCheck(domain, parameters, {std::move(name)}, parameters.integer("dimensions") - 1,
                     true),
        divisions_(parameters.integer("divisions")),
        dimensions_(parameters.integer("dimensions")),
        last_cell_(last_cell_of(parameters)) {
    require_cells(divisions_);
  }

  void append_cells(Words words, Keys& cells) const {
    const int dropped = view().dropped();
    const std::uint64_t divisions = divisions_, last_cell = last_cell_;
    const std::size_t overlap = dimensions_ - 1, count = words.size() - overlap;
    std::uint64_t cell = 0;
    for (const std::uint32_t word : words.first(overlap))
      cell = cell * divisions + cell_of(word, dropped, divisions);
    cells.resize(cells.size() + count);
    std::uint64_t* const next = &cells[cells.size() - count];
    if (std::has_single_bit(divisions)) {
      const int bits = std::countr_zero(divisions);
      for (std::size_t i = 0; i < count; ++i) {
        cell = cell << bits | words[i + overlap] << dropped >> (32 - bits);
        next[i] = cell & last_cell;
      }
      return;
    }
    const std::uint64_t lead = last_cell / divisions + 1;
    for (std::size_t i = 0; i < count; ++i) {
      next[i] = cell = cell * divisions + cell_of(words[i + overlap], dropped, divisions);
      cell -= lead * cell_of(words[i], dropped, divisions);
    }
  }

  Text subject() const { return say("overlapping tuples of {} values", disclosed(dimensions_)); }

  std::uint64_t divisions_;
  std::size_t dimensions_;
  std::uint64_t last_cell_;
};

class SerialOver final : public TupleCheck {
 public:
  SerialOver(const engines::Domain& domain, const Parameters& parameters)
      : TupleCheck(domain, parameters, "chi-square"),
        scores_(divisions_, last_cell_ + 1, samples()) {
    if (last_cell_ >= samples()) throw Error("samples must be at least divisions^dimensions");
  }

 private:
  // Counts of one byte keep the table in the cache. What overflows them is kept apart.
  void add_stretches(Words words) override {
    if (low_.empty()) {
      low_.assign(last_cell_ + 1, 0);
      high_.assign(last_cell_ + 1, 0);
    }
    constexpr std::size_t kLookAhead = 48;
    cells_.clear();
    append_cells(words, cells_);
    const std::size_t count = cells_.size();
    cells_.resize(count + kLookAhead, 0);
    std::uint8_t* const low = low_.data();
    const std::uint64_t* const cells = cells_.data();
    for (std::size_t i = 0; i < count; ++i) {
      __builtin_prefetch(low + cells[i + kLookAhead], 1);
      if (++low[cells[i]] == 0) high_[cells[i]] += 256;
    }
  }

  void end_replication() override {
    for (std::size_t i = 0; i < low_.size(); ++i) high_[i] += low_[i];
    scores_.add_counts(high_);
    scores_.end_replication();
    low_.clear();
  }

  std::vector<Statistic> results() const override {
    return {scores_.result("the counts of " + subject())};
  }

  SerialScores scores_;
  Keys cells_;
  LargeArray<std::uint8_t> low_;
  LargeArray<std::uint32_t> high_;
};

class CollisionOver final : public TupleCheck {
 public:
  CollisionOver(const engines::Domain& domain, const Parameters& parameters)
      : TupleCheck(domain, parameters, "count") {
    if (samples() - 1 > last_cell_) {
      throw Error(
          "samples must be at most divisions^dimensions. For more, use testu01-serial-over");
    }
  }

 private:
  void add_stretches(Words words) override {
    cells_.reserve(samples());
    append_cells(words, cells_);
  }

  void end_replication() override {
    collisions_ += count_duplicates(cells_, spare_, workers());
    cells_.clear();
  }

  std::vector<Statistic> results() const override {
    return {overlapping_collision_statistic(
        collisions_, samples(), static_cast<double>(divisions_), static_cast<int>(dimensions_),
        static_cast<int>(dimensions_) - 1, replications(), subject())};
  }

  Keys cells_;
  Keys spare_;
  std::uint64_t collisions_ = 0;
};

}  // namespace

CheckType serial_over_type() {
  return {.name = "testu01-serial-over",
          .summary = "Do overlapping tuples fill their cells evenly? TestU01's smarsa_SerialOver.",
          .definition =
              "Each of n values on a circle starts a tuple of t, which falls in one of d^t cells. "
              "The statistic is Pearson's for these counts, less that for the tuples of t - 1. "
              "With replications, the p-value is that of an Anderson-Darling test on theirs.",
          .accuracy =
              "Chi-square with d^t - d^(t-1) degrees of freedom. The verdict allows for the "
              "clumping of sparse counts.",
          .concerns = "Simulations that use a few successive values together.",
          .references = kGuide,
          .parameters = with_common_parameters(
              10'000'000, 0,
              {{"divisions", std::int64_t{256}, "The equal parts of each axis (d).", 2, 0x1p32},
               {"dimensions", std::int64_t{2}, "The words in a tuple (t).", 2, 63}}),
          .make = make_check<SerialOver>};
}

CheckType collision_over_type() {
  return {
      .name = "testu01-collision-over",
      .summary =
          "Do overlapping tuples repeat as often as they should? TestU01's smarsa_CollisionOver.",
      .definition =
          "Each of n values on a circle starts a tuple of t, which falls in one of d^t >= n cells. "
          "The statistic counts the tuples whose cell was already taken.",
      .accuracy =
          "The reported p-value is TestU01's Poisson approximation. Its variance is too small by "
          "the factor (d + 1) / (d - 1), so the verdict rests on the compound Poisson law of "
          "clumps of collisions.",
      .concerns = "Hashing, random identifiers, and sampling of many points.",
      .references = kGuide,
      .parameters = with_common_parameters(
          1'000'000, 0,
          {{"divisions", std::int64_t{65536}, "The equal parts of each axis (d).", 2, 0x1p32},
           {"dimensions", std::int64_t{2}, "The words in a tuple (t).", 2, 63}}),
      .make = make_check<CollisionOver>};
}

}  // namespace rngaudit::battery::testu01
