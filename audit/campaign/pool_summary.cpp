#include "audit/campaign/pool_summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engines/note_kinds.hpp"
#include "support/phrases.hpp"

namespace rngaudit::audit {
namespace {

std::size_t runs_that_fail_alone(const PlannedPool& planned, const battery::PoolLook& look,
                                 const Outcomes& runs) {
  const auto fails_in_pool = [&](const battery::StatisticResult& statistic) {
    return std::ranges::count(look.failing_tests, statistic.test) > 0;
  };
  return std::ranges::count_if(
      std::span(runs).subspan(planned.first_run, planned.runs),
      [&](const auto& run) { return run && std::ranges::any_of(run->failures, fails_in_pool); });
}

// One run knows nothing of the other seeds, so a test that it fails alone settles the question.
std::pair<PoolCause, std::string> cause_of_failure(const battery::PoolLook& look,
                                                   std::size_t failing_runs) {
  if (failing_runs > 0) {
    return {PoolCause::kGenerator,
            fmt::format("The generator itself is flawed, however its seeds are related: {} also {} "
                        "such a test alone.",
                        count_of(failing_runs, "run"), failing_runs == 1 ? "fails" : "fail")};
  }
  if (look.streams_are_related || look.failing_tests.empty()) {
    return {PoolCause::kRelatedSeeds,
            "The cause is related seeds, so this shows no flaw within any one stream. Hash the "
            "seeds, or choose them far apart; --across-seeds tests the seeding itself."};
  }
  return {PoolCause::kLikelyGenerator,
          "The likely cause is a faint bias of the generator: the streams neither overlap nor move "
          "together. Seeds that are related more subtly could fail the pool too; one long run "
          "would tell."};
}

Note why_no_sum_is_judged(const battery::RunResult& result, bool range_is_in_doubt) {
  if (range_is_in_doubt)
    return {notes::kPoolRangeInDoubt,
            {{"domain", disclosed(engines::describe(result.source.domain))}}};
  const battery::StatisticResult& first = result.results.front();
  return {notes::kPoolTooShort, {{"id", disclosed(first.id)}, {"reason", disclosed(first.reason)}}};
}

std::vector<Note> notes_on_sum(const PlannedPool& planned, const PoolOutcome& outcome) {
  std::vector<Note> notes;
  if (outcome.look && outcome.look->pooled_tests.empty()) {
    notes.push_back(why_no_sum_is_judged(outcome.look->result, outcome.range_is_in_doubt));
  }
  const auto left_out = [&](std::size_t runs, const NoteKind& why) {
    if (runs > 0) notes.push_back({why, {{"runs", disclosed(runs)}}});
  };
  left_out(outcome.stopped_runs, notes::kPoolLacksStopped);
  left_out(outcome.repeated_seeds, notes::kPoolLacksRepeatedSeeds);
  left_out(outcome.repeated_streams, notes::kPoolLacksRepeatedStreams);
  left_out(outcome.other_domains, notes::kPoolLacksOtherDomains);
  left_out(outcome.hidden_ranges, notes::kPoolLacksHiddenRanges);
  if (outcome.look && outcome.runs_at_look < outcome.summed_runs) {
    notes.push_back({notes::kPoolEarlierLook,
                     {{"runs", disclosed(outcome.runs_at_look)},
                      {"all_runs", disclosed(outcome.summed_runs)}}});
  }
  if (outcome.judged_runs < planned.runs) {
    notes.push_back({notes::kPoolUnfinished, {{"runs", disclosed(planned.runs)}}});
  }
  return notes;
}

}  // namespace

PoolSummary summarize_pool(const PlannedPool& planned, const PoolOutcome& outcome,
                           const Outcomes& runs) {
  PoolSummary summary{&planned, &outcome};
  if (!planned.obstacle.empty() || !outcome.has_checks) {
    summary.notes.push_back(
        {notes::kNotPooled, {{"obstacle", disclosed(outcome.has_checks ? planned.obstacle : "")}}});
    return summary;
  }
  summary.notes = notes_on_sum(planned, outcome);
  if (outcome.look) {
    const battery::RunResult& result = outcome.look->result;
    // Streams that are merely unrelated make no pass.
    if (!outcome.look->pooled_tests.empty() || result.verdict == battery::Verdict::kSuspect ||
        result.verdict == battery::Verdict::kFail) {
      summary.verdict = result.verdict;
    }
    summary.log10_campaign_p = result.log10_run_p;
  }
  if (outcome.look && summary.verdict == battery::Verdict::kFail) {
    std::tie(summary.cause, summary.explanation) =
        cause_of_failure(*outcome.look, runs_that_fail_alone(planned, *outcome.look, runs));
  } else if (outcome.judged_runs < planned.runs) {
    summary.verdict = battery::Verdict::kIncomplete;
  }
  return summary;
}

}  // namespace rngaudit::audit
