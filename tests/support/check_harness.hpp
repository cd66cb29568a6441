#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "battery/config/batteries.hpp"
#include "battery/config/registry.hpp"
#include "battery/run/scheduler.hpp"
#include "support/int128.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit::testing {

using Generator = std::function<std::uint64_t()>;
using Overrides = std::map<std::string, ParameterValue>;

// Doty-Humphrey's SFC64: a sound generator that owes nothing to the product.
class SoundBits {
 public:
  explicit SoundBits(std::uint64_t seed) : a_(seed), b_(seed), c_(seed) {
    for (int round = 0; round < 20; ++round) (*this)();
  }

  std::uint64_t operator()() {
    const std::uint64_t out = a_ + b_ + counter_++;
    a_ = b_ ^ b_ >> 11;
    b_ = c_ + (c_ << 3);
    c_ = std::rotl(c_, 24) + out;
    return out;
  }

 private:
  std::uint64_t a_, b_, c_, counter_ = 1;
};

// Sound values of any domain.
inline Generator sound(const Domain& domain, std::uint64_t seed) {
  if (domain.max == UINT64_MAX) return SoundBits(seed);
  const std::uint64_t size = domain.max + 1;
  // Lemire's method: 2^64 mod size of the products are rejected.
  return [bits = SoundBits(seed), size, rejected = -size % size]() mutable {
    while (true) {
      const Uint128 product = Uint128{bits()} * size;
      if (static_cast<std::uint64_t>(product) >= rejected) {
        return static_cast<std::uint64_t>(product >> 64);
      }
    }
  };
}

inline Generator replay(std::vector<std::uint64_t> values) {
  return
      [values = std::move(values), next = std::size_t{0}]() mutable { return values.at(next++); };
}

// The first `length` values of a generator, handed out at most `piece` at a time.
class TestSource : public Source {
 public:
  TestSource(const Domain& domain, Generator next, std::uint64_t length = UINT64_MAX,
             std::size_t piece = SIZE_MAX)
      : info_{.spec = "test", .domain = domain},
        next_(std::move(next)),
        left_(length),
        piece_(piece) {}

  const SourceInfo& info() const override { return info_; }

  std::size_t fill(std::span<std::uint64_t> values, const Cancelled&) override {
    const std::size_t count = std::min({values.size(), left_, piece_});
    for (std::uint64_t& value : values.first(count)) value = next_();
    left_ -= count;
    return count;
  }

 private:
  SourceInfo info_;
  Generator next_;
  std::uint64_t left_;
  std::size_t piece_;
};

inline Parameters parameters_of(const std::string& test, const Overrides& overrides = {}) {
  Parameters parameters = default_check(test).parameters;
  for (const auto& [name, value] : overrides) parameters.values.at(name) = value;
  return parameters;
}

// A statistic as a report would show it.
struct ShownStatistic {
  static constexpr Secrecy kShown = Secrecy::kShowValues;

  explicit ShownStatistic(const Statistic& statistic = {})
      : name(statistic.name),
        value(statistic.value.revealed(kShown)),
        tails(statistic.tails),
        finding(statistic.finding.revealed(kShown)),
        severity(statistic.severity),
        published_p(statistic.published_p),
        corrected_p(statistic.corrected_p),
        note(statistic.note.revealed(kShown)),
        skip_reason(statistic.skip_reason.revealed(kShown)),
        data(statistic.data.revealed(kShown)),
        where(statistic.where),
        plainness(statistic.plainness) {}

  std::string name;
  double value;
  battery::Tails tails;
  std::string finding;
  battery::Severity severity;
  std::optional<double> published_p;
  std::optional<double> corrected_p;
  std::string note;
  std::string skip_reason;
  battery::PlotData data;
  std::optional<battery::Place> where;
  int plainness;
};

inline std::vector<ShownStatistic> shown(const std::vector<Statistic>& statistics) {
  return {statistics.begin(), statistics.end()};
}

// The statistics of one check on `count` values.
inline std::vector<ShownStatistic> run_check(const std::string& test, const Domain& domain,
                                             const Generator& next, std::uint64_t count,
                                             const Overrides& overrides = {}) {
  const auto check = find_check_type(test)->make(domain, parameters_of(test, overrides));
  Block block(domain);
  for (std::uint64_t start = 0; start < count && !check->finished(); start += kBlockValues) {
    block.set_lead_in(block.tail());
    const auto values = block.buffer().first(std::min(kBlockValues, count - start));
    for (std::uint64_t& value : values) value = next();
    block.assign(start, values.size());
    if (check->wants(block)) check->consume(block);
  }
  check->end_of_stream();
  return shown(check->evaluate());
}

inline ShownStatistic named(const std::vector<ShownStatistic>& statistics,
                            const std::string& name) {
  const auto found = std::ranges::find(statistics, name, &ShownStatistic::name);
  if (found == statistics.end()) throw std::out_of_range("no statistic is named " + name);
  return *found;
}

inline double right_p(const ShownStatistic& statistic) {
  return std::exp(statistic.tails.log_right);
}

// Beyond any threshold that a battery would set.
inline bool is_decisive(const ShownStatistic& statistic) {
  return statistic.skip_reason.empty() && statistic.tails.log_smaller() < std::log(1e-12);
}

// With this many runs, p-values that are half of what they should be are all but sure to be caught.
inline constexpr int kLeastHonestyRuns = 200;

// The levels at or below which the p-values lie more often than chance allows. By Chernoff's bound,
// honest ones break a limit with a chance under 1e-6.
inline std::vector<double> levels_exceeded(const std::vector<double>& log_p, int runs) {
  std::vector<double> exceeded;
  for (const double level : {1e-7, 0.01, 0.1, 0.25, 0.5}) {
    const auto hits =
        std::ranges::count_if(log_p, [&](double p) { return !(p > std::log(level)); });
    const double rate = static_cast<double>(hits) / runs;
    if (rate <= level) continue;
    const double divergence = rate * std::log(rate / level) +
                              (rate < 1 ? (1 - rate) * std::log((1 - rate) / (1 - level)) : 0);
    if (runs * divergence >= std::log(1e6)) exceeded.push_back(level);
  }
  return exceeded;
}

// Over `runs` sound streams, no tail of any statistic is small too often.
inline void expect_honest(const std::string& test, const Domain& domain, std::uint64_t count,
                          int runs, const Overrides& overrides = {}) {
  ASSERT_GE(runs, kLeastHonestyRuns) << "so few runs of " << test << " could hardly fail";
  std::map<std::string, std::vector<double>> tails;
  for (int run = 0; run < runs; ++run) {
    for (const ShownStatistic& statistic :
         run_check(test, domain, sound(domain, run), count, overrides)) {
      if (!statistic.skip_reason.empty()) continue;
      tails[statistic.name + " right"].push_back(statistic.tails.log_right);
      if (statistic.tails.log_left)
        tails[statistic.name + " left"].push_back(*statistic.tails.log_left);
    }
  }
  EXPECT_FALSE(tails.empty()) << test << " skipped everything on " << describe(domain);
  for (const auto& [name, logs] : tails) {
    EXPECT_EQ(levels_exceeded(logs, runs), std::vector<double>())
        << test << "/" << name << " on " << count << " of " << describe(domain);
  }
}

}  // namespace rngaudit::testing
