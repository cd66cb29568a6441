#include "battery/pool/seed_relations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"
#include "support/phrases.hpp"

namespace rngaudit::battery {
namespace {

constexpr std::size_t kPoolLandmarks = 1 << 13;
// Their 2^25 pairs of 128-bit hashes, and all pairs of places in 2^64 values with 256 equal bits.
constexpr double kLogChanceOfSharedLandmark = -102 * std::numbers::ln2;
constexpr const char* kNeedsTwoStreams = "needs two streams";

}  // namespace

void SeedRelations::add(StreamSketch sketch, std::string seed) {
  for (const Landmark& landmark : sketch.landmarks) landmarks_.push_back({landmark, seeds_.size()});
  if (landmarks_.size() >= kPoolLandmarks * 3 / 2) keep_least_landmarks();
  compare_with_last(sketch);
  last_ = std::move(sketch);
  seeds_.push_back(std::move(seed));
}

void SeedRelations::add_copy(const std::string& seed, const std::string& original) {
  if (copies_++ == 0) first_copy_ = fmt::format("{} and {}", original, seed);
}

void SeedRelations::keep_least_landmarks() {
  std::ranges::sort(landmarks_, {}, &OwnedLandmark::order);
  landmarks_.resize(std::min(landmarks_.size(), kPoolLandmarks));
}

// A biased bit also agrees between streams, so only its changes are compared: as von Neumann saw,
// 01 and 10 are equally likely whatever the bias. Along a chain of streams, the agreements of such
// fair coins are independent.
void SeedRelations::compare_with_last(const StreamSketch& sketch) {
  if (sketch.probe_end != last_.probe_end) return;
  const std::vector<std::uint64_t>&ours = sketch.probe, &theirs = last_.probe;
  std::vector<std::uint64_t> joint, opposite;
  for (std::size_t at = 0; at + 1 < std::min(ours.size(), theirs.size()); at += 2) {
    joint.push_back((ours[at] ^ ours[at + 1]) & (theirs[at] ^ theirs[at + 1]));
    opposite.push_back(joint.back() & (ours[at] ^ theirs[at]));
  }
  add_set_bits(joint, joint_changes_);
  add_set_bits(opposite, opposite_changes_);
}

Statistic SeedRelations::same_stream() const {
  const auto streams = static_cast<double>(seeds_.size() + copies_);
  if (streams < 2) return Statistic::skipped("", kNeedsTwoStreams);
  if (copies_ == 0) return {};
  // Two streams, or two fingerprints, would have had to agree in 128 bits.
  return {
      .value = disclosed(static_cast<double>(copies_)),
      .tails = {log_worst_of(streams * streams, -128 * std::numbers::ln2)},
      .finding = say("the seeds {} give the same stream; {} give {} in all", disclosed(first_copy_),
                     disclosed(count_of(seeds_.size() + copies_, "seed")),
                     disclosed(count_of(seeds_.size(), "stream")))};
}

Statistic SeedRelations::overlap() {
  if (seeds_.size() < 2) return Statistic::skipped("", kNeedsTwoStreams);
  keep_least_landmarks();
  Statistic statistic;
  std::pair<std::size_t, std::size_t> named(SIZE_MAX, SIZE_MAX);
  for (std::size_t at = 1; at < landmarks_.size(); ++at) {
    const OwnedLandmark &early = landmarks_[at - 1], &late = landmarks_[at];
    if (early.landmark.content != late.landmark.content || early.stream == late.stream) continue;
    statistic.value = disclosed(*statistic.value + 1);
    statistic.tails = {kLogChanceOfSharedLandmark};
    const std::pair<std::size_t, std::size_t> streams = std::minmax(early.stream, late.stream);
    if (streams >= named) continue;
    named = streams;
    const std::uint64_t lag = late.landmark.position - early.landmark.position;
    statistic.finding =
        say("the streams overlap: seed {} gives the values of seed {}, {}",
            disclosed(seeds_[late.stream]), disclosed(seeds_[early.stream]),
            lag == 0 ? "at the same places" : say("{} later", disclosed(count_of(lag, "place"))));
  }
  return statistic;
}

Statistic SeedRelations::siblings() const {
  Statistic worst = Statistic::skipped("", "needs two streams of about the same length");
  const auto consider = [&](std::uint64_t changes, std::uint64_t opposite, const Text& bit) {
    if (changes == 0) return;
    const double log_p =
        log_worst_of(layout_.bits + 1, log_two_sided(binomial_tails(changes, 0.5, opposite)));
    if (worst.skip_reason.empty() && log_p >= worst.tails.log_right) return;
    const double alike = 1 - static_cast<double>(opposite) / static_cast<double>(changes);
    worst = {.value = disclosed(-binomial_z(changes, 0.5, opposite)),
             .tails = {log_p},
             .finding = say("the streams of neighbouring seeds are related: where {} "
                            "changes in both, it goes the same way {} of the time, not "
                            "50%{}",
                            bit, percent_text(alike, 0.5), layout_.explanation_of_lanes())};
  };
  consider(total_of(joint_changes_), total_of(opposite_changes_), "a bit");
  for (int bit = 0; bit < layout_.bits; ++bit) {
    consider(joint_changes_[bit], opposite_changes_[bit], layout_.lane_text(bit));
  }
  return worst;
}

}  // namespace rngaudit::battery
