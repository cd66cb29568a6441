#include "audit/result/misreading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "battery/config/batteries.hpp"
#include "engines/note_kinds.hpp"
#include "input/request/input_source.hpp"
#include "support/error.hpp"

namespace rngaudit::audit {
namespace {

using battery::Verdict;

// If another reading is the true one, it can be dismissed wrongly in three ways: the first failure
// is too deep for it, its start fails, or its own run does. Each gets a third of alpha. The guess
// has all of it, since only one reading is true.
constexpr double kPartForEachDismissal = 1.0 / 3;

// The start of a source. It ends where a pipe's copy does, or at a value beyond a range that was
// taken from fewer values.
class Excerpt final : public engines::Source {
 public:
  explicit Excerpt(std::unique_ptr<engines::Source> source)
      : source_(std::move(source)), info_{.domain = source_->info().domain} {}

  const engines::SourceInfo& info() const override { return info_; }

  std::size_t fill(std::span<std::uint64_t> values, const engines::Cancelled& cancelled) override {
    try {
      const std::size_t count =
          rest_ == 0 ? 0 : source_->fill(values.first(std::min(values.size(), rest_)), cancelled);
      rest_ -= count;
      return count;
    } catch (const Error&) {
      return 0;
    }
  }

 private:
  std::unique_ptr<engines::Source> source_;
  engines::SourceInfo info_;
  std::size_t rest_ = std::size_t{1} << 18;
};

// Readings are compared by one battery, since the user's may need far more than the start.
// A null `other` is the guess.
Verdict verdict_on_start(const input::Rereadable& input, const input::OtherReading* other,
                         const battery::RunOptions& options) {
  try {
    Excerpt start(input.reread(other, options.interrupted));
    const battery::RunOptions plain{.alpha = options.alpha,
                                    .part_of_alpha = kPartForEachDismissal,
                                    .threads = options.threads,
                                    .interrupted = options.interrupted};
    return battery::run_battery(start, battery::load_battery("quick"), plain).verdict;
  } catch (const Error&) {
    return Verdict::kError;
  }
}

// If the values are at most L times as likely under the other reading, then so is a whole-run
// p-value as small as this one. Where that still is below alpha, the failure stands under both.
bool is_too_deep_for(double log_odds, const battery::RunResult& result) {
  return result.log10_run_p + log_odds / std::numbers::ln10 <
         std::log10(result.alpha * kPartForEachDismissal);
}

void withhold_verdict(const input::OtherReading& other, battery::RunResult& result) {
  result.set_error(
      {.kind = Fault::Kind::kDoubtfulReading,
       .problem = say("the input fails as {}, but that reading is a guess, and {} would look just "
                      "so. If it holds "
                      "those, give {}{}.",
                      engines::describe_values(result.source), other.description, other.flags(),
                      other.flags_of_guess.empty()
                          ? Text()
                          : "; if the guess is right, give " + other.flags_of_guess)});
  result.verdict = Verdict::kError;
  result.stop = battery::Stop::kError;
  result.log10_run_p = 0;
  for (battery::StatisticResult& statistic : result.results)
    statistic = {.id = statistic.id, .test = statistic.test, .reason = "the reading is in doubt"};
  for (battery::Checkpoint& checkpoint : result.checkpoints) checkpoint.log10_p.clear();
}

struct Retry {
  std::unique_ptr<engines::Source> source;
  battery::RunResult result;
};

// Absent if the run breaks down, or is cut off, perhaps before the place where the first one
// failed.
std::optional<Retry> retry_as(const input::Rereadable& input, const input::OtherReading& other,
                              const battery::RunResult& first, battery::RunOptions options) {
  options.part_of_alpha = kPartForEachDismissal;
  if (options.max_seconds)
    options.max_seconds = std::max(*options.max_seconds - first.seconds, 1.0);
  Retry retry{input.reread(&other, options.interrupted)};
  retry.result = battery::run_battery(*retry.source, first.battery, options);
  if (retry.result.verdict == Verdict::kError || retry.result.stop == battery::Stop::kTimeLimit)
    return {};
  retry.result.notes.push_back({notes::kReadAgain,
                                {{"first_reading", engines::describe_values(first.source)},
                                 {"reading", other.description},
                                 {"first_flags", other.flags_of_guess}}});
  return retry;
}

}  // namespace

void weigh_other_readings(std::unique_ptr<engines::Source>& source,
                          const battery::RunOptions& options, battery::RunResult& result) {
  const auto* const input = dynamic_cast<const input::Rereadable*>(source.get());
  if (result.verdict != Verdict::kFail || input == nullptr) return;
  std::optional<input::OtherReading> failing;
  std::optional<Retry> kept;
  // A failure stands only once every reading has been dismissed.
  for (const input::OtherReading& other : input->other_readings()) {
    if (other.log_odds && is_too_deep_for(*other.log_odds, result)) continue;
    const Verdict verdict = verdict_on_start(*input, &other, options);
    if (verdict == Verdict::kFail && !failing) failing = other;
    if (verdict == Verdict::kFail || verdict == Verdict::kError) continue;
    // A wrong format or width shows from the start. The ends of a range need not.
    if (!other.log_odds && verdict_on_start(*input, nullptr, options) == Verdict::kPass) continue;
    std::optional<Retry> retry;
    if (other.may_replace_guess && input->is_kept_whole())
      retry = retry_as(*input, other, result, options);
    if (!retry) return withhold_verdict(other, result);
    const bool fails = retry->result.verdict == Verdict::kFail;
    if (!kept || !fails) kept = std::move(retry);
    if (!fails) break;
  }
  if (kept) {
    result = std::move(kept->result);
    source = std::move(kept->source);
  } else if (failing) {
    result.notes.push_back({notes::kOtherReadingFails,
                            {{"reading", failing->description}, {"flags", failing->flags()}}});
  }
}

}  // namespace rngaudit::audit
