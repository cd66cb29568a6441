#include "audit/campaign/pooler.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "audit/result/as_read.hpp"

namespace rngaudit::audit {
namespace {

// Two shorter streams may be equal by chance.
bool is_long_enough_to_compare(const StreamIdentity& stream) {
  const double value_bits = std::log2(static_cast<double>(stream.domain.size()));
  return static_cast<double>(stream.values) * value_bits >= 128;
}

// A look that could judge nothing hides no other.
int weight_of(battery::Verdict verdict) {
  return verdict == battery::Verdict::kFail ? 2 : verdict == battery::Verdict::kSuspect ? 1 : 0;
}

// Looks of one pool have the same statistics, in the same order.
void recall_earlier_look(const battery::RunResult& before, battery::RunResult& now) {
  now.checkpoints.insert(now.checkpoints.begin(), before.checkpoints.begin(),
                         before.checkpoints.end());
  now.log10_run_p = std::min(now.log10_run_p, before.log10_run_p);
  for (std::size_t index = 0; index < std::min(before.results.size(), now.results.size());
       ++index) {
    if (const auto& failure = before.results[index].first_failure_bytes)
      now.results[index].first_failure_bytes = failure;
  }
}

}  // namespace

struct Pooler::Sum {
  std::size_t pool = 0;
  PoolOutcome outcome;  // Its judged_runs counts those that were taken in, also between looks.
  std::optional<battery::Pool> counts;
  engines::SourceInfo source;  // These three are those of its first run.
  bool has_rows = false;
  bool hides_values = false;
  std::set<std::string> seeds;
  std::map<std::string, std::string> seed_of_fingerprint;
};

Pooler::Pooler(const Campaign& campaign, CampaignFolder& folder)
    : campaign_(campaign), folder_(folder), outcomes_(campaign.pools().size()) {}

Pooler::~Pooler() = default;

void Pooler::catch_up(const engines::Cancelled& cancelled) {
  if (sum_) catch_up(sum_->pool, cancelled);
  for (std::size_t pool = 0; pool < outcomes_.size(); ++pool) catch_up(pool, cancelled);
}

void Pooler::catch_up(std::size_t pool, const engines::Cancelled& cancelled) {
  const PlannedPool& planned = campaign_.pools()[pool];
  std::size_t ready = 0;
  while (ready < planned.runs && folder_.is_finished(planned.first_run + ready)) ++ready;
  std::vector<PlannedLook> looks = campaign_.looks(pool);
  std::erase_if(looks, [&](const PlannedLook& look) { return look.runs > ready; });
  if (looks.empty() || looks.back().runs <= outcomes_[pool].judged_runs) return;
  if (!sum_ || sum_->pool != pool) {
    sum_.reset();
    sum_ = std::make_unique<Sum>();
    sum_->pool = pool;
  }
  for (const PlannedLook& look : looks) {
    if (look.runs <= outcomes_[pool].judged_runs) continue;
    for (std::size_t& taken = sum_->outcome.judged_runs; taken < look.runs; ++taken) {
      if (cancelled()) return;
      if (add_run(planned.first_run + taken)) continue;
      folder_.forget(planned.first_run + taken);
      return sum_.reset();
    }
    judge(look);
  }
  if (ready == planned.runs) sum_.reset();
}

// False if its files are damaged.
bool Pooler::add_run(std::size_t run) {
  Sum& sum = *sum_;
  const auto& outcome = folder_.outcomes()[run];
  if (!outcome) return false;
  if (!battery::counts_in_a_pool(outcome->stop)) {
    ++sum.outcome.stopped_runs;
    return true;
  }
  if (outcome->stream.hides_range) {
    ++sum.outcome.hidden_ranges;
    return true;
  }
  if (!sum.counts) {
    const auto result = folder_.read_result(run);
    if (!result) return false;
    sum.source = result->source;
    sum.has_rows = result->made_from.has_value();
    sum.hides_values = result->hides_values;
    sum.outcome.has_checks = sum.counts.emplace(result->battery, sum.source.domain).has_checks();
  }
  if (!sum.outcome.has_checks) return true;
  const StreamIdentity& stream = outcome->stream;
  if (stream.domain != sum.source.domain) {
    ++sum.outcome.other_domains;
  } else if (!sum.seeds.insert(stream.seed).second) {
    ++sum.outcome.repeated_seeds;
  } else if (const auto [known, is_new] =
                 sum.seed_of_fingerprint.emplace(stream.fingerprint, stream.seed);
             !is_new && is_long_enough_to_compare(stream)) {
    sum.counts->add_copy(stream.seed, known->second);
    ++sum.outcome.repeated_streams;
  } else {
    const auto add = [&](std::span<const std::uint64_t> counts) {
      sum.counts->add(counts, stream.seed, stream.values);
    };
    if (!folder_.read_tallies(run, stream, add)) return false;
    ++sum.outcome.summed_runs;
  }
  return true;
}

void Pooler::judge(const PlannedLook& planned) {
  PoolOutcome& known = outcomes_[sum_->pool];
  PoolOutcome now = sum_->outcome;
  if (sum_->counts && now.summed_runs > 0) {
    battery::RunOptions options = campaign_.request(campaign_.pools()[sum_->pool].first_run).run;
    options.alpha = campaign_.plan().alpha;
    if (sum_->hides_values) options.secrecy = Secrecy::kHideValues;
    // Short runs take 1..254 for 0..255, and their sum would fail for the values that never come.
    // Where they disagree, those that agree with the first are chosen by their extreme values.
    now.range_is_in_doubt = sum_->source.traits.is_inferred(engines::Trait::kRange) &&
                            (now.other_domains > 0 || sum_->counts->misses_an_end());
    battery::PoolLook look =
        sum_->counts->look(options, planned.part_of_alpha, now.range_is_in_doubt);
    battery::RunResult& result = look.result;
    // What is ruled out of recoded values tells a user nothing about the rows.
    if (sum_->has_rows) result.rules_out.clear();
    // Opposite flaws of two seeds would cancel.
    for (battery::RuledOut& bound : result.rules_out) {
      bound.text += ", over all the runs together";
      bound.subject = battery::BoundSubject::kStreams;
    }
    say_how_values_were_read(sum_->source, /*joins_columns=*/false, result.rules_out);
    for (battery::StatisticResult& statistic : result.results) {
      if (statistic.verdict < battery::StatisticVerdict::kSuspect) statistic.data.clear();
    }
    now.runs_at_look = now.summed_runs;
    if (known.look) {
      const battery::RunResult& before = known.look->result;
      recall_earlier_look(before, result);
      if (weight_of(before.verdict) > weight_of(result.verdict)) {
        look = *known.look;
        now.runs_at_look = known.runs_at_look;
      }
    }
    now.look = std::move(look);
  }
  known = std::move(now);
}

}  // namespace rngaudit::audit
