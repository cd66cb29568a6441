#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <deque>
#include <numbers>

#include "battery/checks/findings.hpp"
#include "battery/checks/repeats/replay_index.hpp"
#include "battery/checks/variates/variate_check.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery {
namespace {

// Surprisals are whole numbers of this part of a bit, so that a stretch has the same sum, and so
// the same start, wherever it stands.
constexpr std::uint64_t kBit = std::uint64_t{1} << 40;

// A sound sampler may draw far fewer bits than it prints, so no variate counts for more than 12.
// The margin is for the rounding of the chance.
std::uint64_t surprisal_of(const engines::Variate& variate) {
  if (variate.chance <= 0x1p-12) return 12 * kBit;
  const double chance = std::min(1.0, variate.chance * (1 + 0x1p-23));
  return static_cast<std::uint64_t>(-std::log2(chance) * kBit);
}

// The shortest stretch of variates, up to the latest, whose chance is at most 2^-128. That may be a
// dozen of them, or thousands of draws of a rare event. Its key is a polynomial in the variates.
class UnlikelyStretch {
 public:
  void add(const engines::Variate& variate, std::uint64_t surprisal) {
    const Term term{Anchor::hash_of(std::bit_cast<std::uint64_t>(variate.value + 0.0)) | 1,
                    surprisal};
    terms_.push_back(term);
    key_ = key_ * kBase + term.symbol;
    beyond_first_ *= kBase;
    surprisal_ += term.surprisal;
    while (surprisal_ - terms_.front().surprisal >= kWanted || terms_.size() > kMostVariates) {
      beyond_first_ *= kInverseOfBase;
      key_ -= beyond_first_ * terms_.front().symbol;
      surprisal_ -= terms_.front().surprisal;
      terms_.pop_front();
    }
  }

  bool is_complete() const { return surprisal_ >= kWanted; }
  Uint128 key() const { return key_; }
  std::size_t size() const { return terms_.size(); }

 private:
  struct Term {
    std::uint64_t symbol;
    std::uint64_t surprisal;
  };

  static constexpr std::uint64_t kWanted = 128 * kBit;
  static constexpr std::size_t kMostVariates = 1 << 22;

  static constexpr Uint128 kBase = Uint128{0x9e3779b97f4a7c15} << 64 | 0xf39cc0605cedc835;
  // By Newton's method, each step of which doubles the bits that are right.
  static constexpr Uint128 kInverseOfBase = [] {
    Uint128 inverse = kBase;
    for (int step = 0; step < 6; ++step) inverse *= 2 - kBase * inverse;
    return inverse;
  }();

  std::deque<Term> terms_;
  Uint128 key_ = 0;
  Uint128 beyond_first_ = 1;  // kBase to the power of the number of terms.
  std::uint64_t surprisal_ = 0;
};

// One variate, several times in a row.
struct Streak {
  engines::Variate variate;
  Place place;
  std::uint64_t surprisal = 0;  // Of all but the first.
};

// `repeats` and `stuck` read ranks, and those of a discrete or rounded variate are partly drawn by
// the run.
class DistRepeats final : public VariateCheck {
 public:
  DistRepeats(const engines::Domain&, const Parameters& parameters)
      : VariateCheck(parameters, {"", "stuck"}) {}

 private:
  // The chance that two stretches are equal is 2^-128. The rest is room for a key that they share.
  static constexpr double kLogChanceOfPair = -100 * std::numbers::ln2;
  static constexpr int kMostRarityNeeded = 2;
  static constexpr int kRecentBits = 9;

  struct Recent {
    Anchor anchor;
    bool is_filed = true;
  };

  // A short loop may have no rare key. So the latest stretches are all kept for a while, and one
  // that comes again is an anchor both times.
  void note_stretch(int needed) {
    Anchor now{stretch_.key(), count_ - stretch_.size(), needed, Anchor::rarity_of(stretch_.key())};
    Recent& recent = recent_[Anchor::hash_of(now.key) >> (64 - kRecentBits)];
    if (recent.anchor.key == now.key) {
      now.first_level = recent.anchor.first_level = 0;
      if (!recent.is_filed) anchors_.push_back(recent.anchor);
    }
    recent = {now, now.last_level >= now.first_level};
    if (recent.is_filed) anchors_.push_back(now);
  }

  void follow_streak(const engines::Variate& variate, std::uint64_t surprisal) {
    if (count_ == 0 || variate.value != streak_.variate.value) {
      streak_ = {variate, {count_, count_}};
      return;
    }
    streak_.place.last = count_;
    streak_.surprisal = std::min(streak_.surprisal + surprisal, UINT64_MAX / 2);
    if (streak_.surprisal >= worst_streak_.surprisal) worst_streak_ = streak_;
  }

  Statistic stuck() const {
    const Place& place = worst_streak_.place;
    const double bits = static_cast<double>(worst_streak_.surprisal) / kBit;
    return {.name = "stuck",
            .value = disclosed(static_cast<double>(place.last - place.first + 1)),
            .tails = {log_worst_of(static_cast<double>(count_), -bits * std::numbers::ln2)},
            .finding = say("{} comes {} times in a row",
                           say("{}", worst_streak_.variate.value).or_else("one variate"),
                           count_text(place.last - place.first + 1)),
            .where = place};
  }

  void add(std::span<const engines::Variate> variates) override {
    anchors_.clear();
    const int needed = std::min(kMostRarityNeeded, Anchor::rarity_needed_at(count_));
    for (const engines::Variate& variate : variates) {
      const std::uint64_t surprisal = surprisal_of(variate);
      stretch_.add(variate, surprisal);
      follow_streak(variate, surprisal);
      ++count_;
      if (!stretch_.is_complete()) continue;
      has_stretch_ = true;
      note_stretch(needed);
    }
    index_.file(anchors_);
  }

  std::vector<Statistic> statistics() override {
    return {has_stretch_ ? index_.statistic(count_, kLogChanceOfPair)
                         : Statistic::skipped("", "needs variates that hold 128 bits between them"),
            stuck()};
  }

  UnlikelyStretch stretch_;
  std::vector<Anchor> anchors_;
  ReplayIndex index_{1};
  std::uint64_t count_ = 0;
  bool has_stretch_ = false;
  std::array<Recent, 1 << kRecentBits> recent_;
  Streak streak_;
  Streak worst_streak_;
};

}  // namespace

CheckType dist_repeats_check() {
  return {.name = "dist-repeats",
          .summary = "Does a stretch of the variates come twice? (--dist)",
          .definition =
              "As `repeats`, on the variates as they were given. A stretch is as long as it takes "
              "for its chance under the distribution to fall to 2^-128, and no variate counts for "
              "more than 12 bits. The statistic is the number of matches. `stuck` is the length of "
              "the least likely stretch of one variate.",
          .accuracy =
              "A union bound over all comparisons, for the first match alone. Stretches are "
              "compared by a hash of 128 bits, which is trusted for 100. `stuck` has its exact "
              "chance, and a union bound over its places.",
          .concerns =
              "Everyone: samples that come twice are not independent, as when forked workers share "
              "one state.",
          .references = "Manber, Finding similar files in a large file system, 1994.",
          .parameters = VariateCheck::parameters(),
          .make = make_check<DistRepeats>,
          .traits = {.reads_variates = true}};
}

}  // namespace rngaudit::battery
