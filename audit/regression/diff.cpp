#include "audit/regression/diff.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "audit/findings/coverage.hpp"
#include "audit/findings/headline.hpp"
#include "audit/regression/changes.hpp"
#include "engines/note_kinds.hpp"
#include "support/error.hpp"
#include "support/phrases.hpp"
#include "support/printable.hpp"
#include "support/suggest.hpp"
#include "support/units.hpp"

namespace rngaudit::audit {
namespace {

using Kind = Change::Kind;

bool was_judged(const battery::StatisticResult& statistic) {
  return statistic.verdict != battery::StatisticVerdict::kSkipped;
}

// The tests that have a change of a kind from `first` to `last`.
std::vector<std::string> tests_with(const Diff& diff, Kind first, Kind last) {
  std::vector<std::string> tests;
  for (const Change& change : diff.changes) {
    const bool listed = std::find(tests.begin(), tests.end(), change.test) != tests.end();
    if (change.kind >= first && change.kind <= last && !listed) tests.push_back(change.test);
  }
  return tests;
}

std::string name_or_count(const std::vector<std::string>& tests) {
  return tests.size() <= 3 ? join_words(tests) : count_of(tests.size(), "test");
}

void require_known_names(const std::vector<std::string>& allowed,
                         const battery::RunResult& baseline, const battery::RunResult& current) {
  for (const std::string& name : allowed) {
    std::vector<std::string> names;
    bool known = false;
    for (const battery::RunResult* run : {&baseline, &current}) {
      for (const battery::StatisticResult& statistic : run->results) {
        known = known || is_named_by(statistic, name);
        names.insert(names.end(), {statistic.test, statistic.id});
      }
    }
    if (known) continue;
    throw Error(fmt::format("--allow names '{}', which neither run has. {}", printable(name),
                            printable(suggest_nearest(name, names))));
  }
}

std::vector<Note> notes_on_coverage(const battery::RunResult& baseline,
                                    const battery::RunResult& current) {
  std::vector<Note> notes;
  if (baseline.stop == battery::Stop::kFailure) {
    notes.push_back({notes::kBaselineStopped, {{"bytes", disclosed(baseline.bytes)}}});
  }
  if (current.bytes < baseline.bytes && current.stop != battery::Stop::kRunning) {
    notes.push_back(
        {notes::kShorterThanBaseline,
         {{"bytes", disclosed(current.bytes)}, {"baseline_bytes", disclosed(baseline.bytes)}}});
  }
  if (baseline.battery.checks != current.battery.checks) {
    notes.emplace_back(notes::kOtherBattery);
  }
  if (baseline.alpha != current.alpha) {
    notes.push_back(
        {notes::kOtherAlpha,
         {{"baseline_alpha", disclosed(baseline.alpha)}, {"alpha", disclosed(current.alpha)}}});
  }
  return notes;
}

std::string summary_of_pass(const Diff& diff, const std::string& name) {
  std::vector<std::string> parts;
  const auto mention = [&](Kind first, Kind last, std::string_view what) {
    const auto tests = tests_with(diff, first, last);
    if (!tests.empty()) parts.push_back(fmt::format("{} in {}", what, name_or_count(tests)));
  };
  mention(Kind::kKnown, Kind::kKnown, "known failures");
  mention(Kind::kAllowed, Kind::kAllowed, "allowed failures");
  mention(Kind::kUnreached, Kind::kUnreached, "failures beyond the baseline's reach");
  mention(Kind::kLater, Kind::kFixed, "improvements");
  std::string text = name + " shows no regression";
  for (const std::string& part : parts) text += "; " + part;
  return text + ".";
}

// A failure that the baseline cannot speak for is left open only if the generator may be another:
// a stream that is the same, or that has a new seed to explain it, has not become worse.
std::pair<battery::Verdict, std::string> conclude(const Diff& diff,
                                                  const battery::RunResult& baseline,
                                                  const battery::RunResult& current) {
  const std::string name = subject_of(current);
  const auto regressed = tests_with(diff, Kind::kNew, Kind::kWorse);
  const auto unreached = tests_with(diff, Kind::kUnreached, Kind::kUnreached);
  const bool same_generator = diff.stream.state == StreamChange::State::kSame ||
                              (diff.stream.reseeded && baseline.source.spec == current.source.spec);
  if (current.verdict == battery::Verdict::kError)
    return {battery::Verdict::kError, headline(current)};
  if (!regressed.empty()) {
    return {battery::Verdict::kFail,
            fmt::format("{} has a regression in {}.", name, name_or_count(regressed))};
  }
  if (diff.breaks_stream()) {
    return {battery::Verdict::kFail, name + " gives another stream, which --same-stream forbids."};
  }
  if (current.verdict == battery::Verdict::kIncomplete ||
      current.stop == battery::Stop::kInterrupted) {
    return {battery::Verdict::kIncomplete,
            name + " shows no regression so far, but its run is incomplete."};
  }
  if (!same_generator && !unreached.empty()) {
    return {battery::Verdict::kIncomplete,
            fmt::format("{} fails {} where the baseline never looked, which may be a regression. "
                        "Save the baseline again with --keep-going and this battery.",
                        name, name_or_count(unreached))};
  }
  if (!same_generator && current.stop == battery::Stop::kFailure &&
      current.bytes <= baseline.bytes / kFarFactor) {
    return {battery::Verdict::kIncomplete,
            name +
                " stopped at a failure that is no regression, which may hide one that is. "
                "Run it again with --keep-going."};
  }
  std::string summary = summary_of_pass(diff, name);
  if (leaves_input_unread(current)) {
    summary += fmt::format(" It was tested on {}.", tested_extent(current));
    if (const std::string advice = advice_on_unread(current); !advice.empty())
      summary += " " + advice;
  }
  return {current.verdict == battery::Verdict::kSuspect ? battery::Verdict::kSuspect
                                                        : battery::Verdict::kPass,
          summary};
}

}  // namespace

const Change* Diff::find(const std::string& id) const {
  const auto found = std::find_if(changes.begin(), changes.end(),
                                  [&](const Change& change) { return change.id == id; });
  return found == changes.end() ? nullptr : &*found;
}

void require_comparable(const battery::RunResult& baseline, const battery::Battery& battery) {
  if (baseline.verdict == battery::Verdict::kError) {
    throw Error(fmt::format("the baseline's run ended with an error ({}). Save a new baseline.",
                            printable(baseline.message)));
  }
  if (std::none_of(baseline.results.begin(), baseline.results.end(), was_judged)) {
    throw Error("the baseline holds no test that ran. Save a new one, from more data.");
  }
  for (const battery::CheckConfig& check : battery.checks) {
    for (const battery::StatisticResult& statistic : baseline.results) {
      if (was_judged(statistic) && is_named_by(statistic, check.id())) return;
    }
  }
  throw Error(fmt::format(
      "the baseline (battery '{}') has no test in common with this run (battery '{}'). Use the "
      "same battery and --only for both.",
      printable(baseline.battery.name), printable(battery.name)));
}

Diff diff_results(const battery::RunResult& baseline, const battery::RunResult& current,
                  const DiffOptions& options) {
  require_comparable(baseline, current.battery);
  require_known_names(options.allowed, baseline, current);
  Diff diff;
  diff.baseline = fmt::format("{}{}: {} on {}, by rngaudit {}", baseline.source.spec,
                              baseline.source.seed ? ", seed " + *baseline.source.seed : "",
                              baseline.battery.name, format_size(baseline.bytes), baseline.version);
  diff.stream = compare_streams(baseline, current);
  diff.same_stream_required = options.same_stream;
  diff.changes = find_changes(baseline, current, diff.stream, options);
  diff.notes = notes_on_coverage(baseline, current);
  std::tie(diff.verdict, diff.summary) = conclude(diff, baseline, current);
  if (options.same_stream && diff.stream.state == StreamChange::State::kUnknown &&
      diff.verdict <= battery::Verdict::kSuspect) {
    diff.verdict = battery::Verdict::kError;
    diff.summary = "--same-stream cannot be checked. Give both runs the same --max-bytes.";
  }
  return diff;
}

}  // namespace rngaudit::audit
