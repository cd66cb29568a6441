#include "audit/regression/changes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "audit/findings/findings.hpp"
#include "audit/findings/places.hpp"
#include "battery/check_traits.hpp"
#include "battery/config/registry.hpp"
#include "support/units.hpp"

namespace rngaudit::audit {
namespace {

using Kind = Change::Kind;

// A statistic beyond this in a flawed baseline was on its way to failing.
constexpr double kLeaningLog10P = -3;

bool fails(const battery::StatisticResult* statistic) {
  return statistic != nullptr && statistic->verdict == battery::StatisticVerdict::kFail;
}

// Null unless the run has this statistic and did not skip it.
const battery::StatisticResult* judged_statistic(const battery::RunResult& run,
                                                 const std::string& id) {
  for (const battery::StatisticResult& statistic : run.results) {
    if (statistic.id == id && statistic.verdict != battery::StatisticVerdict::kSkipped)
      return &statistic;
  }
  return nullptr;
}

std::uint64_t failure_bytes(const battery::RunResult& run,
                            const battery::StatisticResult& statistic) {
  return statistic.first_failure_bytes.value_or(run.bytes);
}

// The id of the check that made `statistic`: the longest that fits.
std::string check_of(const battery::RunResult& run, const battery::StatisticResult& statistic) {
  std::string id = statistic.test;
  for (const battery::CheckConfig& check : run.battery.checks) {
    if (check.id().size() > id.size() && is_named_by(statistic, check.id())) id = check.id();
  }
  return id;
}

Statistics failures_of_check(const battery::RunResult& run, const std::string& check) {
  Statistics statistics;
  for (const battery::StatisticResult& statistic : run.results) {
    if (fails(&statistic) && check_of(run, statistic) == check) statistics.push_back(&statistic);
  }
  return statistics;
}

Statistics ranked_failures(const battery::RunResult& run) {
  Statistics statistics;
  for (const battery::StatisticResult& statistic : run.results) {
    if (fails(&statistic)) statistics.push_back(&statistic);
  }
  std::stable_sort(statistics.begin(), statistics.end(), is_reported_before);
  return statistics;
}

// One statistic stands for all the bits, so a bit that is known to be biased would hide another.
std::optional<std::size_t> newly_biased_bit(const battery::StatisticResult& then,
                                            const battery::StatisticResult& now) {
  constexpr double kNoise = 4;  // In standard deviations.
  const auto read_biases = battery::traits_of(now.test).bit_biases;
  if (read_biases == nullptr || then.bytes == 0) return {};
  const std::span<const double> was = read_biases(then.data);
  const std::span<const double> is = read_biases(now.data);
  // The same bias grows with the root of the data; this is what far more data would make of it.
  const double more =
      std::max(1.0, static_cast<double>(now.bytes) / static_cast<double>(then.bytes));
  for (std::size_t bit = 0; bit < std::min(was.size(), is.size()); ++bit) {
    if (std::abs(is[bit]) > (std::abs(was[bit]) + kNoise) * std::sqrt(kFarFactor * more))
      return bit;
  }
  return {};
}

struct Judgement {
  Kind kind;
  std::string detail;
};

struct Judge {
  const battery::RunResult& baseline;
  const battery::RunResult& current;
  const StreamChange& stream;

  bool is_measured_alike(const std::string& id) const {
    if (baseline.version != current.version || baseline.alpha != current.alpha ||
        baseline.battery.checks != current.battery.checks) {
      return false;
    }
    for (const battery::Checkpoint& then : baseline.checkpoints) {
      for (const battery::Checkpoint& now : current.checkpoints) {
        if (then.fingerprint != now.fingerprint || !then.log10_p.contains(id)) continue;
        if (!now.log10_p.contains(id) || then.log10_p.at(id) != now.log10_p.at(id)) return false;
      }
    }
    return true;
  }

  // On the same values, another verdict is the doing of the test and not of the generator.
  bool only_the_test_changed(const battery::StatisticResult& statistic, std::uint64_t bytes) const {
    if (!battery::traits_of(statistic.test).judges_the_stream) return false;
    return bytes <= stream.same_values * current.source.domain.bytes_per_value() &&
           !is_measured_alike(statistic.id);
  }

  Judgement of_failure_in_both(const battery::StatisticResult& then,
                               const battery::StatisticResult& now) const {
    const std::uint64_t was = failure_bytes(baseline, then);
    const std::uint64_t is = failure_bytes(current, now);
    const std::string both = fmt::format("It fails at {}, and in the baseline at {}.",
                                         format_size(is), format_size(was));
    if (is <= was / kFarFactor) return {Kind::kEarlier, both};
    // Which bits of a flawed generator are stuck can depend on its seed.
    if (const auto bit = newly_biased_bit(then, now); bit && !stream.reseeded) {
      return {Kind::kWorse, fmt::format("The bias of bit {} is new, or far stronger.", *bit)};
    }
    const Statistics known = failures_of_check(baseline, check_of(baseline, then));
    if (became_major(now, known) && now.bytes <= then.bytes) {
      return {Kind::kWorse, "The flaw was minor in the baseline, and is now major."};
    }
    return {was <= is / kFarFactor ? Kind::kLater : Kind::kKnown, both};
  }

  // `known` are the baseline's failures of the same check. In a generator that has a major flaw
  // anyway, the seed can decide how severe another looks.
  bool became_major(const battery::StatisticResult& now, const Statistics& known) const {
    const Statistics before = stream.reseeded ? ranked_failures(baseline) : known;
    const auto is_minor = [](const auto* statistic) {
      return statistic->severity == battery::Severity::kMinor;
    };
    return now.severity == battery::Severity::kMajor &&
           std::all_of(before.begin(), before.end(), is_minor);
  }

  Judgement of_failure(const battery::StatisticResult& now) const {
    const battery::StatisticResult* then = judged_statistic(baseline, now.id);
    if (fails(then)) return of_failure_in_both(*then, now);
    const std::uint64_t is = failure_bytes(current, now);
    const std::string fails_at = "It fails at " + format_size(is);

    // Which statistics of a failing check show its flaw varies with the seed.
    const Statistics known = failures_of_check(baseline, check_of(current, now));
    const bool passed_far_more = then != nullptr && is <= then->bytes / kFarFactor;
    if (!known.empty() && !passed_far_more && !became_major(now, known)) {
      return {Kind::kKnown, fmt::format("{}; the baseline fails {}.", fails_at, known[0]->id)};
    }
    if (then == nullptr) return {Kind::kUnreached, fails_at + "; the baseline did not test it."};
    if (is > baseline.bytes) {
      return {Kind::kUnreached, fmt::format("{}; the baseline stopped at {}.", fails_at,
                                            format_size(baseline.bytes))};
    }
    if (baseline.verdict == battery::Verdict::kFail && then->log10_p < kLeaningLog10P &&
        is > baseline.bytes / kFarFactor) {
      return {Kind::kKnown, fails_at + ", and was close to failing in the flawed baseline."};
    }
    return {Kind::kNew, fmt::format("{}, and passed {} in the baseline.", fails_at,
                                    format_size(baseline.bytes))};
  }

  // For a statistic that fails in the baseline alone. Absent while its check shows the flaw still.
  std::optional<Judgement> of_past_failure(const battery::StatisticResult& then) const {
    const std::uint64_t was = failure_bytes(baseline, then);
    const std::string failed_at = "It failed at " + format_size(was);
    const battery::StatisticResult* now = judged_statistic(current, then.id);
    const bool passes_far_more = now != nullptr && was <= now->bytes / kFarFactor;
    if (!passes_far_more && !failures_of_check(current, check_of(baseline, then)).empty())
      return {};
    if (now == nullptr) return {{Kind::kUnchecked, failed_at + "; this run did not test it."}};
    if (current.bytes < was) {
      return {{Kind::kUnchecked,
               fmt::format("{}; this run stopped at {}.", failed_at, format_size(current.bytes))}};
    }
    if (only_the_test_changed(then, was)) {
      return {{Kind::kUnchecked, failed_at + "; the values are the same, but the test is not."}};
    }
    return {{Kind::kFixed,
             fmt::format("{}, and now passes {}.", failed_at, format_size(current.bytes))}};
  }
};

bool is_tolerated(const battery::StatisticResult& statistic, const DiffOptions& options) {
  const auto names_it = [&](const std::string& name) { return is_named_by(statistic, name); };
  return statistic.tolerated ||
         statistic.severity.value_or(battery::Severity::kMajor) < options.fail_on ||
         std::any_of(options.allowed.begin(), options.allowed.end(), names_it);
}

}  // namespace

bool is_named_by(const battery::StatisticResult& statistic, const std::string& name) {
  return statistic.test == name || statistic.id == name || statistic.id.starts_with(name + "/");
}

std::vector<Change> find_changes(const battery::RunResult& baseline,
                                 const battery::RunResult& current, const StreamChange& stream,
                                 const DiffOptions& options) {
  const Judge judge{baseline, current, stream};
  std::vector<Change> changes;
  for (const battery::StatisticResult* statistic : ranked_failures(current)) {
    const auto [kind, detail] = judge.of_failure(*statistic);
    Change change{statistic->id, statistic->test, kind, placed_finding(*statistic), detail};
    if (change.is_regression() &&
        judge.only_the_test_changed(*statistic, kind == Kind::kWorse
                                                    ? current.bytes
                                                    : failure_bytes(current, *statistic))) {
      change.kind = Kind::kKnown;
      change.detail += " The values are the same: what changed is the test or its threshold.";
    }
    if (change.kind < Kind::kAllowed && is_tolerated(*statistic, options))
      change.kind = Kind::kAllowed;
    changes.push_back(change);
  }
  for (const battery::StatisticResult* statistic : ranked_failures(baseline)) {
    if (fails(judged_statistic(current, statistic->id))) continue;
    if (const auto past = judge.of_past_failure(*statistic)) {
      // The baseline's own words may quote a value.
      const std::string finding =
          current.hides_values ? "a failure of " + statistic->test : placed_finding(*statistic);
      changes.push_back({statistic->id, statistic->test, past->kind, finding, past->detail});
    }
  }
  std::stable_sort(changes.begin(), changes.end(),
                   [](const Change& a, const Change& b) { return a.kind < b.kind; });
  return changes;
}

}  // namespace rngaudit::audit
