#include "audit/regression/stream_change.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "audit/findings/hidden_range.hpp"
#include "support/units.hpp"

namespace rngaudit::audit {
namespace {

using State = StreamChange::State;

// By the number of values that each covers.
std::map<std::uint64_t, std::string> fingerprints_of(const battery::RunResult& result) {
  std::map<std::uint64_t, std::string> known{{result.values, result.fingerprint}};
  for (const battery::Checkpoint& each : result.checkpoints)
    known.emplace(each.values, each.fingerprint);
  known.erase(0);
  return known;
}

StreamChange by_fingerprints(const battery::RunResult& baseline,
                             const battery::RunResult& current) {
  StreamChange change;
  const auto theirs = fingerprints_of(baseline);
  for (const auto& [values, fingerprint] : fingerprints_of(current)) {
    const auto other = theirs.find(values);
    if (other == theirs.end()) continue;
    if (other->second != fingerprint) return {State::kChanged, change.same_values, values};
    change = {State::kSame, values};
  }
  return change;
}

// The samples show the very value at which the streams part, if that is early.
void refine_by_samples(StreamChange& change, const battery::RunResult& baseline,
                       const battery::RunResult& current) {
  constexpr int kBitsInSample = 53;
  const auto [theirs, ours] = std::mismatch(baseline.sample.begin(), baseline.sample.end(),
                                            current.sample.begin(), current.sample.end());
  const auto equal = static_cast<std::uint64_t>(ours - current.sample.begin());
  if (equal < change.same_values) return;
  // Equal samples are no proof: those of variates hold only their ranks.
  if (change.state == State::kChanged && equal >= change.differs_by) return;
  const bool exact = current.source.domain.bits() <= kBitsInSample;
  if (exact) change.same_values = equal;
  if (theirs != baseline.sample.end() && ours != current.sample.end()) {
    change.state = State::kChanged;
    change.differs_by = equal + 1;
  } else if (change.state == State::kUnknown && exact && equal > 0) {
    change.state = State::kSame;
  }
}

std::string where_they_part(const StreamChange& change, const engines::Domain& domain) {
  if (change.differs_by == 1) return "from its first value";
  if (change.differs_by == change.same_values + 1) {
    return "at value " + format_count(change.differs_by);
  }
  if (change.same_values == 0)
    return "within its first " + format_count(change.differs_by) + " values";
  return fmt::format("after value {} and by value {} (between {} and {})",
                     format_count(change.same_values), format_count(change.differs_by),
                     format_size(change.same_values * domain.bytes_per_value()),
                     format_size(change.differs_by * domain.bytes_per_value()));
}

// Fingerprints are of offsets, so they do not show a range that has moved.
bool has_other_domain(const battery::RunResult& baseline, const battery::RunResult& current,
                      bool has_same_offsets) {
  const engines::Domain& was = baseline.source.domain;
  const engines::Domain& now = current.source.domain;
  if (!baseline.hidden_range_digest && !current.hidden_range_digest) return was != now;
  if (was.kind != now.kind || was.bits() != now.bits()) return true;
  const std::string theirs = range_digest(baseline), ours = range_digest(current);
  return has_same_offsets && !theirs.empty() && !ours.empty() && theirs != ours;
}

std::string other_domain_summary(const battery::RunResult& baseline,
                                 const battery::RunResult& current) {
  const engines::SourceInfo& source = baseline.source;
  // A report without values must not quote those of its baseline either.
  const bool hides_ends = current.hides_values &&
                          source.domain.kind == engines::Domain::Kind::kRange &&
                          source.traits.is_inferred(engines::Trait::kRange);
  const std::string was =
      hides_ends ? engines::describe_hidden_range(source.domain) : describe_domain(baseline);
  const bool are_both_hidden =
      current.hidden_range_digest && (hides_ends || baseline.hidden_range_digest);
  if (are_both_hidden) return "The stream changed: its values have another range.";
  return fmt::format("The stream changed: it held {}, and now holds {}.", was,
                     describe_domain(current));
}

StreamChange locate_change(const battery::RunResult& baseline, const battery::RunResult& current) {
  const engines::Domain& domain = current.source.domain;
  StreamChange change = by_fingerprints(baseline, current);
  if (has_other_domain(baseline, current, change.state == State::kSame)) {
    return {.state = State::kChanged,
            .differs_by = 1,
            .summary = other_domain_summary(baseline, current)};
  }
  refine_by_samples(change, baseline, current);
  const battery::RunResult& shorter = current.values < baseline.values ? current : baseline;
  if (change.state == State::kChanged) {
    change.summary = fmt::format("The stream changed {}.", where_they_part(change, domain));
  } else if (shorter.stop == battery::Stop::kEndOfInput && current.values != baseline.values) {
    change.state = State::kChanged;
    change.differs_by = shorter.values + 1;
    change.summary = fmt::format("The stream changed in length: {} after {} values.",
                                 &shorter == &current ? "it now ends" : "it used to end",
                                 format_count(shorter.values));
  } else if (change.state == State::kSame) {
    change.summary = fmt::format("The stream is the same over the {} that could be compared.",
                                 format_size(change.same_values * domain.bytes_per_value()));
  } else {
    change.summary = "The streams cannot be compared: the runs share no checkpoint.";
  }
  return change;
}

}  // namespace

StreamChange compare_streams(const battery::RunResult& baseline,
                             const battery::RunResult& current) {
  StreamChange change = locate_change(baseline, current);
  const auto& was = baseline.source.seed;
  const auto& now = current.source.seed;
  change.reseeded = was && now && *was != *now;
  if (change.reseeded) change.summary += fmt::format(" The seed was {}, and is {}.", *was, *now);
  return change;
}

}  // namespace rngaudit::audit
