#include <fmt/core.h>

#include <algorithm>

#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"
#include "engines/support/error.hpp"

namespace rngaudit::testu01 {
namespace {

// The distributions of H, M, J, R and C, from Feller's chapter III.
std::vector<ClassCounts> walk_classes(std::size_t steps, std::uint64_t samples) {
  const std::size_t half = steps / 2;
  const auto ups = binomial_chances(steps, 0.5);
  const auto ups_before_last = binomial_chances(steps - 1, 0.5);
  std::vector<double> at_zero{1};  // After 0, 2, 4, ... steps.
  for (std::size_t k = 1; k <= half; ++k) {
    at_zero.push_back(at_zero.back() * (1 - 0.5 / static_cast<double>(k)));
  }
  std::vector<double> highest;
  std::vector<double> above;
  std::vector<double> returns{at_zero[half]};
  std::vector<double> changes;
  for (std::size_t k = 0; k <= steps; ++k) highest.push_back(ups[half + (k + 1) / 2]);
  for (std::size_t k = 0; k <= half; ++k) above.push_back(at_zero[k] * at_zero[half - k]);
  for (std::size_t k = 0; k < half; ++k) {
    returns.push_back(returns[k] * static_cast<double>(steps - 2 * k) /
                      static_cast<double>(steps - k));
    changes.push_back(2 * ups_before_last[half + k]);
  }
  return {
      {ups, samples}, {highest, samples}, {above, samples}, {returns, samples}, {changes, samples}};
}

// J, R and C share one word, so that one addition updates them all.
constexpr int kCountBits = 20;
constexpr int kReturnsShift = kCountBits;
constexpr int kChangesShift = 2 * kCountBits;
constexpr int kFarHeight = 9;  // Eight steps from here, or from further out, stay on one side.

// What each pattern of a few steps, the first in its highest bit, adds to a walk that stands at an
// odd height.
class StrideTable {
 public:
  explicit StrideTable(int steps) : moves_(1 << steps), counts_((kFarHeight + 1) << 8) {
    for (int start = -kFarHeight; start <= kFarHeight; start += 2) {
      for (int pattern = 0; pattern < 1 << steps; ++pattern) fill(start, pattern, steps);
    }
  }

  struct Walk {
    int height = 0;
    int highest = 0;
    std::uint64_t counts = 0;
  };

  void advance(Walk& walk, std::size_t pattern) const {
    walk.counts += counts_[row(std::clamp(walk.height, -kFarHeight, kFarHeight)) + pattern];
    walk.highest = std::max(walk.highest, walk.height + moves_[pattern].peak);
    walk.height += moves_[pattern].rise;
  }

 private:
  struct Move {
    int rise = 0;
    int peak = 0;
  };

  static std::size_t row(int height) { return static_cast<std::size_t>(height + kFarHeight) << 7; }

  void fill(int start, int pattern, int steps) {
    Move move;
    std::uint64_t counts = 0;
    bool was_above = start > 0;
    for (int step = steps - 1; step >= 0; --step) {
      move.rise += (pattern >> step & 1) != 0 ? 1 : -1;
      move.peak = std::max(move.peak, move.rise);
      const int height = start + move.rise;
      if (height == 0) counts += std::uint64_t{1} << kReturnsShift;
      if (height % 2 == 0) continue;
      if (height > 0) ++counts;
      if ((height > 0) != was_above) counts += std::uint64_t{1} << kChangesShift;
      was_above = height > 0;
    }
    moves_[pattern] = move;
    counts_[row(start) + pattern] = counts;
  }

  std::vector<Move> moves_;
  std::vector<std::uint64_t> counts_;
};

int even_steps(const Parameters& parameters) {
  const int steps = parameters.small_integer("steps");
  if (steps % 2 != 0) throw Error("steps must be even");
  return steps;
}

class RandomWalk final : public GroupedCheck {
 public:
  RandomWalk(const Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, parameters, {"H", "M", "J", "R", "C"}, words_for(parameters, "steps")),
        bits_(bits_per_word(parameters)),
        steps_(even_steps(parameters)),
        counts_(walk_classes(steps_, samples())),
        last_strides_((steps_ - 1) % 8) {
    require_cells(std::uint64_t{1} << bits_);
  }

 private:
  void add_groups(Words words) override {
    constexpr std::uint64_t kCountMask = (1 << kCountBits) - 1;
    for (std::size_t at = 0; at < words.size(); at += group_size()) {
      const auto walk = take_walk(&words[at]);
      counts_[0].add((steps_ + walk.height) / 2);
      counts_[1].add(walk.highest);
      counts_[2].add(walk.counts & kCountMask);
      counts_[3].add(walk.counts >> kReturnsShift & kCountMask);
      counts_[4].add(walk.counts >> kChangesShift);
    }
  }

  StrideTable::Walk take_walk(const std::uint32_t* word) const {
    const int dropped = view().dropped();
    std::uint64_t pending = 0;
    int held = 0;
    const auto take = [&](int count) {
      for (; held < count; held += bits_) {
        pending = pending << bits_ | *word++ << dropped >> (32 - bits_);
      }
      held -= count;
      return pending >> held & ((1U << count) - 1);
    };
    const int first = static_cast<int>(take(1));
    StrideTable::Walk walk{2 * first - 1, first, static_cast<std::uint64_t>(first)};
    int left = steps_ - 1;
    for (; left >= 24; left -= 24) {
      const std::uint64_t three = take(24);
      strides_.advance(walk, three >> 16);
      strides_.advance(walk, three >> 8 & 255);
      strides_.advance(walk, three & 255);
    }
    for (; left >= 8; left -= 8) strides_.advance(walk, take(8));
    last_strides_.advance(walk, take(left));
    return walk;
  }

  void end_replication() override {
    for (ClassCounts& counts : counts_) counts.end_replication();
  }

  std::vector<Statistic> results() const override {
    std::vector<Statistic> statistics;
    for (const char* subject :
         {"the numbers of steps up", "the greatest heights", "the times spent above zero",
          "the numbers of returns to zero", "the numbers of changes of side"}) {
      statistics.push_back(counts_[statistics.size()].result(
          fmt::format("in random walks of {} steps, {}", steps_, subject)));
    }
    return statistics;
  }

  int bits_;
  int steps_;
  std::vector<ClassCounts> counts_;
  StrideTable strides_{8};
  StrideTable last_strides_;
};

}  // namespace

CheckType random_walk_type() {
  return {.name = "testu01-random-walk",
          .summary = "Do the bits make a proper random walk? TestU01's swalk_RandomWalk1.",
          .definition =
              "Each bit is a step up or down in one of n walks. H counts the steps up, M is the "
              "greatest height, J the time above zero, R the returns to zero and C the changes of "
              "side. Each is compared with its exact distribution.",
          .accuracy = kClassAccuracy,
          .concerns = "Simulations of diffusion, prices and queues.",
          .references = std::string(kGuide) +
                        "; Feller, An Introduction to Probability Theory, volume 1, chapter III",
          .parameters = with_common_parameters(
              1'000'000, 0,
              {{"bits", std::int64_t{30}, "The bits taken from each word (s).", 1, 32},
               {"steps", std::int64_t{150}, "The even length of a walk (L0 = L1).", 2, 1e6}}),
          .make = make_check<RandomWalk>};
}

}  // namespace rngaudit::testu01
