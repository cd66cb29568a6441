#include "battery/checks/testu01/sampled_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "battery/checks/testu01/second_level.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// TestU01's summary lists the p-values that are this close to 0 or 1.
constexpr double kListedBelow = 0.001;

}  // namespace

SampledCheck::SampledCheck(const engines::Domain& domain, const Parameters& parameters,
                           std::vector<std::string> names, double words_per_sample)
    : view_(domain, parameters),
      source_(Text(engines::describe(domain)).or_else("values")),
      is_narrow_word_(domain == engines::Domain::of_bits(8) ||
                      domain == engines::Domain::of_bits(16)),
      names_(std::move(names)),
      words_per_sample_(words_per_sample),
      samples_(parameters.integer("samples")),
      replications_(parameters.small_integer("replications")) {}

void SampledCheck::consume(const Block& block) {
  Words words = view_.words(block);
  while (!words.empty() && !finished()) {
    const std::size_t used = read(words);
    words = words.subspan(used);
    words_read_ += used;
    if (samples_left() == 0 && !finished()) {
      samples_done_ = 0;
      // The last replication's sorting waits for evaluate(), where it holds up no other check.
      last_is_open_ = ++replications_done_ == replications_;
      if (!last_is_open_) end_replication();
    }
  }
  unused_ = words.size();
  if (!overrun_finding_.empty() && !finished() &&
      static_cast<double>(words_read_) > 4 * total_words() + 10'000) {
    fail_outright(overrun_finding_);
  }
}

void SampledCheck::fail_outright(Text finding) {
  outright_finding_ = std::move(finding);
  give_up();
}

std::vector<Statistic> SampledCheck::evaluate() {
  if (std::exchange(last_is_open_, false)) end_replication();
  Text reason = skip_reason_;
  if (!finished()) reason = say("needs about {} more values", disclosed(values_missing()));
  const Statistic failure{
      .tails = {.log_right = -100}, .finding = outright_finding_, .published_p = 0.0};
  auto statistics = !outright_finding_.empty() ? std::vector(names_.size(), failure)
                    : reason.empty()           ? results()
                                               : std::vector<Statistic>(names_.size());
  for (std::size_t i = 0; i < names_.size(); ++i) {
    Statistic& statistic = statistics[i];
    statistic.name = names_[i];
    if (!reason.empty()) statistic.skip_reason = reason;
    if (!statistic.skip_reason.empty()) continue;
    if (view_.dropped() > 0) {
      statistic.finding += say(" ({} leading bits dropped)", disclosed(view_.dropped()));
    }
    const double p = statistic.published_p.value_or(0.5);
    if (p < kListedBelow || p > 1 - kListedBelow) {
      append_sentence(statistic.note, "TestU01 would list it: p is outside 0.001 to 0.999.");
    }
    append_sentence(statistic.note, view_.description());
  }
  return statistics;
}

bool SampledCheck::finished() const {
  return replications_done_ == replications_ || !skip_reason_.empty();
}

std::uint64_t SampledCheck::values_missing() const {
  if (finished()) return 0;
  const std::uint64_t left = (replications_ - replications_done_) * samples_ - samples_done_;
  // With a margin, so that an input of the size that is asked for is enough.
  const auto count = static_cast<double>(left);
  const double words = std::ceil(count * words_per_sample_ + 6 * std::sqrt(count) * words_spread());
  return static_cast<std::uint64_t>(std::min(words, 0x1p60)) - words_held();
}

double SampledCheck::total_words() const {
  return static_cast<double>(samples_) * replications_ * words_per_sample_;
}

void SampledCheck::require_cells(std::uint64_t cells) {
  require_resolution(view_.resolves_cells(cells, total_words()),
                     say("{} equally likely cells", disclosed(cells)));
}

void SampledCheck::require_interval(double low, double high) {
  require_resolution(view_.resolves_interval(low, high, total_words()),
                     say("the interval [{}, {})", disclosed(low), disclosed(high)));
}

void SampledCheck::require_resolution(bool resolved, const Text& need) {
  if (resolved) return;
  const Text after = view_.dropped() == 0
                         ? ""
                         : say(" after dropping {} leading bits", disclosed(view_.dropped()));
  skip_reason_ = say("needs {}{}; the source's {} are too coarse", need, after, source_);
  if (is_narrow_word_) skip_reason_ += ". If they are a stream of bytes, read it with --bits 32";
}

GroupedCheck::GroupedCheck(const engines::Domain& domain, const Parameters& parameters,
                           std::vector<std::string> names, std::size_t group_size,
                           std::size_t batch)
    : SampledCheck(domain, parameters, std::move(names), static_cast<double>(group_size)),
      group_size_(group_size),
      batch_(batch) {}

std::size_t GroupedCheck::read(Words words) {
  const std::size_t batch = std::min<std::uint64_t>(batch_, samples_left());
  const std::size_t batch_words = batch * group_size_;
  if (partial_.empty() && words.size() >= batch_words) {
    const auto groups =
        std::min<std::uint64_t>(words.size() / group_size_, samples_left()) / batch * batch;
    count_samples(groups);
    add_groups(words.first(groups * group_size_));
    return groups * group_size_;
  }
  const std::size_t used = std::min(batch_words - partial_.size(), words.size());
  partial_.insert(partial_.end(), words.begin(), words.begin() + used);
  if (partial_.size() == batch_words) {
    count_samples(batch);
    add_groups(partial_);
    partial_.clear();
  }
  return used;
}

SlidingCheck::SlidingCheck(const engines::Domain& domain, const Parameters& parameters,
                           std::vector<std::string> names, std::size_t overlap, bool is_circle)
    : SampledCheck(domain, parameters, std::move(names), 1),
      overlap_(overlap),
      is_circle_(is_circle) {
  if (samples() <= 2 * overlap) throw Error(fmt::format("samples must be above {}", 2 * overlap));
}

std::size_t SlidingCheck::read(Words words) {
  if (samples_left() == samples()) {
    head_.clear();
    tail_.clear();
  }
  words = words.first(std::min<std::uint64_t>(words.size(), samples_left()));
  const Words more = words.first(std::min(words.size(), overlap_ - head_.size()));
  head_.insert(head_.end(), more.begin(), more.end());
  slide(words);
  count_samples(words.size());
  if (is_circle_ && samples_left() == 0) slide(head_);
  return words.size();
}

// Only the stretches that cross from the last words into these need a copy.
void SlidingCheck::slide(Words words) {
  const Words start = words.first(std::min(words.size(), overlap_));
  tail_.insert(tail_.end(), start.begin(), start.end());
  if (tail_.size() > overlap_) add_stretches(tail_);
  if (words.size() > overlap_) {
    add_stretches(words);
    tail_.assign(words.end() - overlap_, words.end());
  } else if (tail_.size() > overlap_) {
    tail_.erase(tail_.begin(), tail_.end() - overlap_);
  }
}

Parameters with_samples(Parameters parameters, std::int64_t samples) {
  parameters.values["samples"] = samples;
  return parameters;
}

ParameterSpec bits_parameter(std::int64_t bits, double least, double most) {
  return {"bits", bits, "The bits taken from each word (s).", least, most};
}

std::vector<ParameterSpec> with_common_parameters(std::int64_t samples, std::int64_t dropped_bits,
                                                  std::vector<ParameterSpec> own) {
  own.insert(
      own.begin(),
      {{"replications", std::int64_t{1}, "How many times the test is run (TestU01's N).", 1, 1e4},
       {"samples", samples, "The sample size of each replication (n).", 2, 2.1e9},
       {"dropped_bits", dropped_bits, "The leading bits of each word that are ignored (r).", 0, 31},
       {.name = "part",
        .default_value = "high",
        .meaning = "Which 32 bits of a wider value are tested. `reversed` mirrors the whole value, "
                   "so its lowest bit leads; `high-reversed` mirrors the high 32 bits.",
        .choices = {"high", "low", "reversed", "high-reversed"}}});
  return own;
}

int bits_per_word(const Parameters& parameters) {
  const int bits = parameters.small_integer("bits");
  if (bits + parameters.integer("dropped_bits") > 32) {
    throw Error("bits + dropped_bits must be at most 32, the width of TestU01's words");
  }
  return bits;
}

std::size_t words_for(const Parameters& parameters, const std::string& length) {
  const int bits = bits_per_word(parameters);
  return (parameters.integer(length) + bits - 1) / bits;
}

double interval_chance(const Parameters& parameters) {
  const double chance = parameters.real("high") - parameters.real("low");
  if (chance < 1e-6 || chance > 1 - 1e-6) {
    throw Error("high - low must be between 0.000001 and 0.999999");
  }
  return chance;
}

}  // namespace rngaudit::battery::testu01
