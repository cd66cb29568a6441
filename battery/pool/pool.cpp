#include "battery/pool/pool.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "battery/pool/seed_relations.hpp"
#include "battery/run/judge.hpp"
#include "battery/run/running_check.hpp"
#include "battery/tally/poolable.hpp"

namespace rngaudit::battery {
namespace {

void list_once(std::vector<std::string>& names, const std::string& name) {
  if (std::ranges::count(names, name) == 0) names.push_back(name);
}

}  // namespace

struct Pool::State {
  engines::Domain domain;
  SeedRelations relations;
  Battery judged;  // The checks below, and then the tests between seeds.
  std::deque<RunningCheck> checks;
  std::vector<std::string> unpooled_tests;
  std::uint64_t values = 0;
  EndGaps ends;
};

Pool::Pool(const Battery& battery, const engines::Domain& domain)
    : state_(std::make_unique<State>(State{domain, SeedRelations(domain)})) {
  for (const CheckConfig& config : battery.checks) {
    if (state_->checks.emplace_back(config, domain, Workers()).poolable() != nullptr) {
      state_->judged.checks.push_back(config);
    } else {
      state_->checks.pop_back();
      list_once(state_->unpooled_tests, config.test);
    }
  }
  for (const char* test : {"same-stream", "overlap", "siblings"}) {
    state_->judged.checks.push_back({test});
  }
}

Pool::~Pool() = default;

bool Pool::has_checks() const { return !state_->checks.empty(); }

void Pool::add(std::span<const std::uint64_t> counts, const std::string& seed,
               std::uint64_t values) {
  CountArchive archive(counts);
  StreamSketch sketch;
  sketch.transfer(archive);
  for (RunningCheck& check : state_->checks) check.pool_counts(archive);
  archive.require_all_read();
  state_->ends.add(sketch.ends);
  state_->relations.add(std::move(sketch), seed);
  state_->values += values;
}

void Pool::add_copy(const std::string& seed, const std::string& original) {
  state_->relations.add_copy(seed, original);
}

bool Pool::misses_an_end() const {
  // The right range passes 1,999 times in 2,000, and a sum fails only when more values are missed.
  constexpr double kMostMissedValues = 10;
  const EndGaps& ends = state_->ends;
  const double unreached =
      static_cast<double>(ends.below + ends.above) / static_cast<double>(state_->domain.size());
  return unreached * static_cast<double>(ends.values) > kMostMissedValues;
}

PoolLook Pool::look(const RunOptions& options, double part_of_alpha, bool range_is_in_doubt) {
  State& pool = *state_;
  PoolLook look{.unpooled_tests = pool.unpooled_tests};
  std::vector<Evaluation> evaluations;
  std::size_t sums = 0;
  for (RunningCheck& check : pool.checks) {
    const std::string& test = pool.judged.checks[evaluations.size()].test;
    std::vector<Statistic>& statistics = evaluations.emplace_back(check.evaluate()).statistics;
    std::erase_if(statistics, [&](const Statistic& statistic) {
      if (check.poolable()->pools(statistic.name)) return false;
      list_once(look.unpooled_tests, test + "/" + statistic.name);
      return true;
    });
    for (Statistic& statistic : statistics) {
      if (range_is_in_doubt)
        statistic = Statistic::skipped(statistic.name, "the range is in doubt");
      if (statistic.skip_reason.empty()) list_once(look.pooled_tests, test);
    }
    sums += statistics.size();
  }
  for (std::size_t check = 0; check < pool.checks.size(); ++check) {
    const std::string& test = pool.judged.checks[check].test;
    if (std::ranges::count(look.pooled_tests, test) > 0) continue;
    std::erase_if(look.unpooled_tests, [&](const auto& id) { return id.starts_with(test + "/"); });
    list_once(look.unpooled_tests, test);
  }
  RunResult& result = look.result;
  result.source.domain = pool.domain;
  result.alpha = options.alpha;
  result.hides_values = options.secrecy == Secrecy::kHideValues;
  result.values = pool.values;
  result.bytes = pool.values * pool.domain.bytes_per_value();
  result.checkpoints.push_back({result.bytes, result.values});
  for (const Statistic& statistic :
       {pool.relations.same_stream(), pool.relations.overlap(), pool.relations.siblings()}) {
    evaluations.push_back({{statistic}, result.bytes});
  }

  RunOptions own_part = options;
  own_part.part_of_alpha = part_of_alpha;
  Judge judge(pool.judged, own_part);
  judge.look(evaluations, true, result);
  result.verdict = judge.verdict(result);
  for (StatisticResult& statistic : result.results) statistic.where.reset();
  for (std::size_t index = 0; index < result.results.size(); ++index) {
    const StatisticResult& statistic = result.results[index];
    const bool fails = statistic.verdict == StatisticVerdict::kFail && !statistic.tolerated;
    if (index < sums && fails) list_once(look.failing_tests, statistic.test);
    if (index > sums && statistic.verdict >= StatisticVerdict::kSuspect)
      look.streams_are_related = true;
  }
  if (result.verdict == Verdict::kPass && !look.streams_are_related) {
    result.rules_out = judge.rules_out(pool.domain, [&](std::size_t check, double log_level) {
      return check < pool.checks.size() ? pool.checks[check].rules_out(log_level)
                                        : std::vector<RuledOut>();
    });
  }
  return look;
}

}  // namespace rngaudit::battery
