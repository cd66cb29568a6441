#include "battery/checks/nist/sequence_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <utility>

namespace rngaudit::battery::nist {

SequenceCheck::SequenceCheck(const engines::Domain& domain, const Parameters& parameters)
    : reader_(domain, parameters),
      length_(parameters.integer("sequence_bits")),
      wanted_(parameters.integer("sequences")) {}

void SequenceCheck::add_statistic(std::string name, Text subject, bool leaves_out_zeros) {
  measures_.push_back({std::move(name), std::move(subject), FinalAnalysis(leaves_out_zeros)});
}

void SequenceCheck::require_length(std::uint64_t bits) {
  if (length_ < bits) skip(say("needs sequence_bits={} or more", disclosed(bits)));
}

void SequenceCheck::consume(const Block& block) {
  reader_.add(block.values());
  while (!finished()) {
    const auto sequence = reader_.next();
    if (!sequence) return;
    ++sequences_;
    auto outcomes = examine(*sequence);
    for (std::size_t i = 0; i < measures_.size(); ++i) record(measures_[i], std::move(outcomes[i]));
  }
}

void SequenceCheck::record(Measure& measure, Outcome outcome) const {
  if (outcome.skip_reason.empty()) {
    ++measure.applied;
    measure.analysis.add(outcome.p);
    measure.far.add(sequences_, outcome.tails.log_right);
    measure.near.add(sequences_, outcome.tails.log_left.value_or(0));
    measure.has_left = outcome.tails.log_left.has_value();
    measure.sums.resize(outcome.sums.size());
    for (std::size_t i = 0; i < measure.sums.size(); ++i) measure.sums[i] += outcome.sums[i];
  }
  measure.last = std::move(outcome);
}

std::vector<Statistic> SequenceCheck::evaluate() {
  std::vector<Statistic> statistics;
  statistics.reserve(measures_.size());
  for (const Measure& measure : measures_) statistics.push_back(summarise(measure));
  return statistics;
}

Statistic SequenceCheck::summarise(const Measure& measure) const {
  if (!skip_reason_.empty()) return Statistic::skipped(measure.name, skip_reason_);
  if (sequences_ == 0) {
    return Statistic::skipped(measure.name, say("needs a sequence of {} bits", disclosed(length_)));
  }
  if (measure.applied == 0) return Statistic::skipped(measure.name, measure.last.skip_reason);

  const auto whole = pooled(measure.sums, static_cast<double>(measure.applied));
  const auto far = measure.far.summary(whole ? std::optional(whole->log_right) : std::nullopt);
  const auto near = measure.near.summary(whole ? whole->log_left : std::nullopt);
  Statistic statistic{.name = measure.name, .tails = {.log_right = far.log_p}};
  if (measure.has_left) statistic.tails.log_left = near.log_p;

  const bool low = statistic.tails.is_low();
  statistic.finding = measure.subject + (low ? " is closer to its ideal than chance allows"
                                             : " is too far from that of random bits");
  if (const auto sequence = (low ? near : far).sequence) {
    statistic.finding += say(", in sequence {} of {}", disclosed(*sequence), disclosed(sequences_));
  }
  if (sequences_ > 1) {
    measure.analysis.describe(statistic);
    if (statistic.published_p) {
      statistic.finding += say(" (by chance 1e{:.0f}; p is NIST's uniformity)",
                               disclosed(statistic.tails.log_smaller() / std::numbers::ln10));
    }
  } else {
    statistic.value = measure.last.value;
    statistic.published_p = measure.last.p;
    if (measure.last.p < kSignificance) statistic.note = "NIST marks it: p is below 0.01.";
  }
  return statistic;
}

bool SequenceCheck::finished() const {
  return !skip_reason_.empty() || (wanted_ > 0 && sequences_ == wanted_);
}

std::uint64_t SequenceCheck::values_missing() const {
  const std::uint64_t least = std::max<std::uint64_t>(wanted_, 1);
  if (!skip_reason_.empty() || sequences_ >= least) return 0;
  return reader_.values_missing(least - sequences_);
}

CheckType standard_test(const std::string& section, CheckType type) {
  type.accuracy = "The reported p-value is that of NIST's program. " + type.accuracy;
  type.concerns = "Anyone who needs fair, independent bits, or must pass SP 800-22.";
  type.references = "NIST SP 800-22 revision 1a, section " + section + type.references;
  type.traits.final_analysis = read_final_analysis;
  type.parameters.insert(
      type.parameters.begin(),
      {{"sequence_bits", std::int64_t{1'000'000}, "The length of a sequence (n).", 100, 0x1p30},
       {"sequences", std::int64_t{0}, "How many sequences to test; 0 for all there are.", 0, 1e8},
       {.name = "bit_order",
        .default_value = "bytes",
        .meaning = "How a value becomes bits. `bytes` is what NIST's program reads from the raw "
                   "file: the lowest byte first, each from its highest bit. Values that are not "
                   "whole bytes are read `high-first`.",
        .choices = {"bytes", "high-first", "low-first"}}});
  return type;
}

}  // namespace rngaudit::battery::nist
