#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "battery/checks/seeding/lanes.hpp"
#include "battery/checks/seeding/seed_aliases.hpp"
#include "battery/kernels/hash.hpp"
#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

class SameStreamCheck final : public Check {
 public:
  SameStreamCheck(const engines::Domain& domain, const Parameters& parameters)
      : lanes_(parameters),
        equal_chance_(0x1p-128 + std::pow(static_cast<double>(domain.size()),
                                          -static_cast<double>(lanes_.outputs_per_seed()))) {
    if (!lanes_.across_seeds()) throw Error("streams must be 0. For streams, use overlap.");
  }

  void consume(const Block& block) override {
    lanes_.read(block);
    if (lanes_.rows() < lanes_.outputs_per_seed()) return;
    const engines::SeedTile& tile = lanes_.tile();
    std::vector<std::uint64_t> outputs(lanes_.rows());
    for (std::size_t lane = 0; lane < lanes_.count(); ++lane) {
      for (std::size_t i = 0; i < outputs.size(); ++i) outputs[i] = lanes_.row(i)[lane];
      const auto hash = hash128(outputs);
      records_.push_back({Uint128{hash[1]} << 64 | hash[0], tile.seeds[lane], lane < tile.aimed});
    }
    if (tile.consecutive) consecutive_ += lanes_.count();
  }

  bool finished() const override { return records_.size() >= kMostSeeds || lanes_.ended(); }

  std::vector<Statistic> evaluate() override {
    if (records_.size() < 2) return {Statistic::skipped("", "needs the outputs of two seeds")};
    if (sorted_ < records_.size()) {
      const auto fresh = records_.begin() + static_cast<std::ptrdiff_t>(sorted_);
      std::ranges::stable_sort(fresh, records_.end(), {}, &SeedRecord::stream);
      std::ranges::inplace_merge(records_, fresh, {}, &SeedRecord::stream);
      sorted_ = records_.size();
      latest_ = judge();
    }
    return {latest_};
  }

 private:
  static constexpr std::size_t kMostSeeds = 1 << 21;

  Statistic judge() const {
    const std::vector<SeedPair> pairs = equal_stream_pairs(records_, lanes_.seeds());
    Statistic statistic{.value = disclosed(static_cast<double>(pairs.size())),
                        .finding = "no two seeds give the same stream",
                        .note = say("{} seeds ({} consecutive) gave {} distinct streams",
                                    count_text(records_.size()), count_text(consecutive_),
                                    count_text(records_.size() - pairs.size()))};
    const double comparisons = std::pow(static_cast<double>(records_.size()), 2) / 2;
    if (pairs.empty()) {
      // Seeds hashed to fewer states than this would collide 19 times in 20.
      const double states = std::min(comparisons / 3, static_cast<double>(lanes_.seeds().size()));
      statistic.note += say(", which points to 2^{:.0f} states or more",
                            disclosed(std::floor(std::log2(std::max(states, 1.0)))));
      return statistic;
    }
    const double log_mean = std::log(comparisons * equal_chance_);
    double log_p = 0;
    for (std::size_t i = 1; i <= pairs.size(); ++i) log_p += log_mean - std::log(i);
    statistic.tails.log_right = std::min(0.0, log_p);
    statistic.finding = disclosed(explain_aliases(records_, pairs, lanes_.seeds()));
    statistic.data["streams_named"] = disclosed(std::vector{2.0});
    return statistic;
  }

  Lanes lanes_;
  double equal_chance_;
  std::vector<SeedRecord> records_;
  std::size_t sorted_ = 0;
  std::size_t consecutive_ = 0;
  Statistic latest_;
};

}  // namespace

CheckType same_stream_check() {
  return {
      .name = "same-stream",
      .summary = "Do distinct seeds give the same stream? (--across-seeds)",
      .definition =
          "The number of seeds, among the first 2^21, whose first outputs equal those of another "
          "seed. The finding gives the rule behind them (a lost sign, a modulus, ignored bits) if "
          "all the seeds bear it out, and else estimates the number of states from the repeats.",
      .accuracy =
          "A bound: d repeats have a chance of at most m^d / d!, where m is the number of pairs "
          "times the chance that two seeds' outputs, or their 128-bit hashes, are equal.",
      .concerns = "Anyone who runs several seeds: some of the runs are copies of each other.",
      .references = "Matsumoto, Wada, Kuramoto and Ashihara (2007), on defects in initialisation.",
      .parameters = lane_parameters(0),
      .make = make_check<SameStreamCheck>,
      .traits = {.is_root_cause = true}};
}

}  // namespace rngaudit::battery
