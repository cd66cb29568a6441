// The outcomes behind two statistics. Nothing here uses the product's code.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <tuple>
#include <utility>
#include <vector>

#include "tests/tails/multicanonical.hpp"

namespace rngaudit::tails {

// Multinomial counts. A move throws the draws of two cells between those two again. The statistic
// is the smaller of Pearson's and the likelihood ratio's: Pearson's alone has so long a tail that a
// chain is trapped in it.
class CellWalk final : public Walk {
 public:
  // `expected` are whole numbers, in ascending order.
  explicit CellWalk(std::vector<double> expected)
      : expected_(std::move(expected)), counts_(expected_.begin(), expected_.end()) {
    for (std::size_t count = 1; count < logs_.size(); ++count) logs_[count] = std::log(count);
  }

  const std::vector<std::uint64_t>& counts() const { return counts_; }

  void move(Random& random) override {
    const std::uint64_t bits = random();
    const std::size_t last = counts_.size() - 1;
    first_ = below(last + 1, bits);
    second_ = below(last, bits >> 32);
    if (second_ >= first_) ++second_;
    if (first_ > second_) std::swap(first_, second_);
    // Only moves with a full cell change the total of the others, so they must not be rare.
    if (expected_[last] > expected_[0] && random() % 4 == 0) second_ = last;
    before_ = {counts_[first_], counts_[second_], pearson_, ratio_};
    const std::uint64_t draws = counts_[first_] + counts_[second_];
    const double odds = expected_[first_] / expected_[second_];
    // A few cells reach the far tail only by counts that a fresh throw all but never gives.
    const bool is_nudge = counts_.size() <= kFewCells && random() % 4 != 0;
    const std::uint64_t count = is_nudge    ? nudged(counts_[first_], draws, odds, random)
                                : odds == 1 ? heads(draws, random)
                                            : binomial(draws, odds, random);
    set(first_, count);
    set(second_, draws - count);
  }

  void undo() override { std::tie(counts_[first_], counts_[second_], pearson_, ratio_) = before_; }
  std::uint64_t moves_to_mix() const override {
    return std::max<std::size_t>(2 * counts_.size(), 64);
  }
  double statistic() const override { return std::min(pearson_, ratio_); }
  double degrees() const override { return static_cast<double>(counts_.size() - 1); }

 private:
  static constexpr std::size_t kFewCells = 8;

  // One more or one fewer, by Metropolis's rule for the binomial distribution.
  static std::uint64_t nudged(std::uint64_t count, std::uint64_t trials, double odds,
                              Random& random) {
    const auto hits = static_cast<double>(count), misses = static_cast<double>(trials - count);
    if (random() % 2 == 0) return count + (fraction(random) * (hits + 1) < misses * odds ? 1 : 0);
    return count - (fraction(random) * (misses + 1) * odds < hits ? 1 : 0);
  }

  static std::uint64_t heads(std::uint64_t tosses, Random& random) {
    std::uint64_t count = 0;
    for (; tosses >= 64; tosses -= 64) count += std::popcount(random());
    return count + std::popcount(random() & ((std::uint64_t{1} << tosses) - 1));
  }

  // By inversion from 0, which suits a small mean.
  static std::uint64_t binomial(std::uint64_t trials, double odds, Random& random) {
    double chance = std::pow(1 + odds, -static_cast<double>(trials));
    std::uint64_t count = 0;
    for (double rest = fraction(random); rest >= chance && count < trials; ++count) {
      rest -= chance;
      chance *= odds * static_cast<double>(trials - count) / static_cast<double>(count + 1);
    }
    return count;
  }

  double log_of(std::uint64_t count) const {
    return count < logs_.size() ? logs_[count] : std::log(count);
  }

  double ratio_term(std::size_t cell, std::uint64_t count) const {
    const double log_expected = log_of(static_cast<std::uint64_t>(expected_[cell]));
    return 2 * static_cast<double>(count) * (log_of(count) - log_expected);
  }

  void set(std::size_t cell, std::uint64_t count) {
    ratio_ += ratio_term(cell, count) - ratio_term(cell, counts_[cell]);
    const auto now = static_cast<double>(count);
    const auto old = static_cast<double>(std::exchange(counts_[cell], count));
    pearson_ += (now - old) * (now + old - 2 * expected_[cell]) / expected_[cell];
  }

  std::vector<double> expected_;
  std::vector<std::uint64_t> counts_;
  std::array<double, 512> logs_{};
  double pearson_ = 0, ratio_ = 0;
  std::size_t first_ = 0, second_ = 0;
  std::tuple<std::uint64_t, std::uint64_t, double, double> before_;
};

// A string of symbols, with Good's statistic of its overlapping tuples: Pearson's sum for them,
// less that for the same tuples without their newest symbol. A move changes one symbol.
class TupleWalk final : public Walk {
 public:
  TupleWalk(std::size_t symbols, std::size_t length, std::size_t tuples)
      : symbols_(symbols), text_(tuples + length - 1), tuples_(tuples), places_(length, 1) {
    for (std::size_t at = 1; at < length; ++at) places_[at] = places_[at - 1] * symbols;
    counts_.resize(places_.back() * symbols);
    stem_counts_.resize(places_.back());
    for (std::size_t cell = 0; cell < counts_.size(); ++cell) stems_.push_back(cell / symbols);
    counts_[0] = stem_counts_[0] = static_cast<std::int64_t>(tuples);
    squares_ = stem_squares_ = counts_[0] * counts_[0];
    Random random(0);
    for (std::size_t at = 0; at < text_.size(); ++at) set(at, below(symbols, random()));
  }

  double expected() const {
    return static_cast<double>(tuples_.size()) / static_cast<double>(counts_.size());
  }

  void move(Random& random) override {
    const std::uint64_t bits = random();
    place_ = below(text_.size(), bits);
    before_ = text_[place_];
    const std::size_t other = below(symbols_ - 1, bits >> 32);
    set(place_, other + (other >= before_ ? 1 : 0));
  }

  void undo() override { set(place_, before_); }
  std::uint64_t moves_to_mix() const override { return text_.size() / places_.size() / 2 + 1; }

  double statistic() const override {
    return (static_cast<double>(squares_) -
            static_cast<double>(stem_squares_) / static_cast<double>(symbols_)) /
           expected();
  }
  double degrees() const override {
    return static_cast<double>(counts_.size() - stem_counts_.size());
  }

 private:
  void set(std::size_t place, std::size_t symbol) {
    const std::size_t change = symbol - std::exchange(text_[place], symbol);  // Modulo 2^64.
    std::int64_t squares = 0, stem_squares = 0;
    for (std::size_t age = 0; age < places_.size(); ++age) {
      const std::size_t start = place + age + 1 - places_.size();
      if (start >= tuples_.size()) continue;
      const std::size_t from = tuples_[start], to = tuples_[start] += change * places_[age];
      squares += shift_one(counts_[from], counts_[to]);
      stem_squares += shift_one(stem_counts_[stems_[from]], stem_counts_[stems_[to]]);
    }
    squares_ += squares;
    stem_squares_ += stem_squares;
  }

  // Returns the change in the sum of their squares. They may be one count.
  static std::int64_t shift_one(std::int64_t& from, std::int64_t& to) {
    const std::int64_t left = --from;
    return 2 * (to++ - left);
  }

  std::size_t symbols_;
  std::vector<std::size_t> text_;
  std::vector<std::size_t> tuples_;  // By where they start, with the newest symbol as lowest digit.
  std::vector<std::size_t> places_;  // The value of each digit.
  std::vector<std::size_t> stems_;   // Each tuple without its newest symbol.
  std::vector<std::int64_t> counts_, stem_counts_;
  std::int64_t squares_ = 0, stem_squares_ = 0;
  std::size_t place_ = 0, before_ = 0;
};

}  // namespace rngaudit::tails
