#include "audit/result/misreading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "battery/config/batteries.hpp"
#include "input/request/input_source.hpp"
#include "support/error.hpp"

namespace rngaudit::audit {
namespace {

using battery::Verdict;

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
    const battery::RunOptions plain{
        .alpha = options.alpha, .threads = options.threads, .interrupted = options.interrupted};
    return battery::run_battery(start, battery::load_battery("quick"), plain).verdict;
  } catch (const Error&) {
    return Verdict::kError;
  }
}

// If the values are at most L times as likely under the other reading, then so is a whole-run
// p-value as small as this one. Where that still is below alpha, the failure stands under both.
bool is_too_deep_for(double log_odds, const battery::RunResult& result) {
  return result.log10_run_p + log_odds / std::numbers::ln10 < std::log10(result.alpha);
}

void withhold_verdict(const input::OtherReading& other, battery::RunResult& result) {
  result.message = fmt::format(
      "the input fails as {}, but that reading is a guess, and {} would look just so. If it holds "
      "those, give {}{}.",
      engines::describe(result.source.domain), other.description, other.flags(),
      other.flags_of_guess.empty() ? "" : "; if the guess is right, give " + other.flags_of_guess);
  result.verdict = Verdict::kError;
  result.stop = battery::Stop::kError;
  result.log10_run_p = 0;
  for (battery::StatisticResult& row : result.results)
    row = {.id = row.id, .test = row.test, .reason = "the reading is in doubt"};
  for (battery::Checkpoint& checkpoint : result.checkpoints) checkpoint.log10_p.clear();
}

}  // namespace

void weigh_other_readings(std::unique_ptr<engines::Source>& source, const battery::Battery& battery,
                          const battery::RunOptions& options, battery::RunResult& result) {
  const auto* const input = dynamic_cast<const input::Rereadable*>(source.get());
  if (result.verdict != Verdict::kFail || input == nullptr) return;
  std::optional<input::OtherReading> failing;
  for (const input::OtherReading& other : input->other_readings()) {
    if (other.log_odds && is_too_deep_for(*other.log_odds, result)) continue;
    const Verdict verdict = verdict_on_start(*input, &other, options);
    if (verdict == Verdict::kFail && !failing) failing = other;
    if (verdict == Verdict::kFail || verdict == Verdict::kError) continue;
    // A wrong format or width shows from the start. The ends of a range need not.
    if (!other.log_odds && verdict_on_start(*input, nullptr, options) == Verdict::kPass) continue;
    if (!other.may_replace_guess || !input->is_kept_whole()) return withhold_verdict(other, result);

    std::unique_ptr<engines::Source> reread = input->reread(&other, options.interrupted);
    battery::RunOptions remaining = options;
    if (options.max_seconds)
      remaining.max_seconds = std::max(*options.max_seconds - result.seconds, 1.0);
    battery::RunResult second = battery::run_battery(*reread, battery, remaining);
    // It may have been cut off before the place where the first run failed.
    if (second.verdict == Verdict::kError || second.stop == battery::Stop::kTimeLimit)
      return withhold_verdict(other, result);
    second.notes.push_back(fmt::format(
        "The input was first read as {}, and failed just as {} would. So it was read as those{}.",
        engines::describe(result.source.domain), other.description,
        other.flags_of_guess.empty()
            ? ""
            : "; if the first reading is right, give " + other.flags_of_guess));
    result = std::move(second);
    source = std::move(reread);
    return;
  }
  if (failing) {
    result.notes.push_back(fmt::format(
        "The input may hold {}, and fails as those too. For the findings of that reading, give {}.",
        failing->description, failing->flags()));
  }
}

}  // namespace rngaudit::audit
