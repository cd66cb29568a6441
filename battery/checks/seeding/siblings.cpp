#include <fmt/format.h>

#include <cmath>

#include "battery/checks/seeding/relation_counter.hpp"
#include "battery/checks/seeding/sibling_groups.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/views/fraction.hpp"

namespace rngaudit::battery {
namespace {

class SiblingsCheck final : public Check {
 public:
  SiblingsCheck(const engines::Domain& domain, const Parameters& parameters)
      : domain_(domain), lanes_(parameters), tuples_left_(parameters.integer("tuples")) {}

  void consume(const Block& block) override {
    lanes_.read(block);
    if (groups_.empty() || lanes_.across_seeds()) groups_ = sibling_groups(lanes_);
    // A seed's first outputs are the least mixed, so each of them is counted alone.
    const std::size_t parts = lanes_.across_seeds() ? kOutputsAlone + 1 : 1;
    watches_.resize(std::max(watches_.size(), groups_.size() * parts));
    for (std::size_t index = 0; index < groups_.size(); ++index) {
      const SiblingGroup& group = groups_[index];
      for (std::size_t part = 0; part < parts && part < lanes_.rows() && !group.lanes.empty();
           ++part) {
        Watch& watch = watches_[index * parts + part];
        if (watch.subject.empty()) watch = {group.kind, group.arity, subject_of(group, part)};
        count(group, part, part + 1 < parts ? part + 1 : lanes_.rows(), watch.counter);
      }
    }
  }

  bool finished() const override { return tuples_left_ <= 0 || lanes_.ended(); }

  std::vector<Statistic> evaluate() override {
    using Kind = SiblingGroup::Kind;
    std::vector<Statistic> statistics = {judge("pairs", Kind::kPairs, 2),
                                         judge("progression", Kind::kProgression, 3),
                                         judge("quadruples", Kind::kQuadruples, 4)};
    if (lanes_.across_seeds()) statistics.push_back(judge("flips", Kind::kFlips, 2));
    return statistics;
  }

 private:
  static constexpr std::size_t kOutputsAlone = 3;

  struct Watch {
    SiblingGroup::Kind kind = SiblingGroup::Kind::kPairs;
    std::size_t arity = 0;
    Text subject;
    RelationCounter counter;
  };

  Text subject_of(const SiblingGroup& group, std::size_t part) const {
    constexpr std::array<const char*, kOutputsAlone + 1> kParts = {"first", "second", "third",
                                                                   "later"};
    const Text names = lanes_.name(std::span(group.lanes).first(group.arity));
    return say("the {}outputs of {}", lanes_.across_seeds() ? Text(kParts.at(part)) + " " : "",
               group.what.empty() ? names : say("{}, such as {},", disclosed(group.what), names));
  }

  void count(const SiblingGroup& group, std::size_t first_row, std::size_t end_row,
             RelationCounter& counter) {
    const std::size_t tuples = group.lanes.size() / group.arity, rows = end_row - first_row;
    for (std::size_t member = 0; member < group.arity; ++member) {
      std::vector<std::uint64_t>& column = columns_.at(member);
      column.resize(tuples * rows);
      for (std::size_t tuple = 0; tuple < tuples; ++tuple) {
        const std::size_t lane = group.lanes[tuple * group.arity + member];
        for (std::size_t row = 0; row < rows; ++row) {
          column[tuple * rows + row] = lanes_.row(first_row + row)[lane];
        }
      }
    }
    counter.add(domain_, std::span(columns_).first(group.arity));
    tuples_left_ -= static_cast<std::int64_t>(tuples * rows + kTuplesPerCall);
  }

  Statistic judge(const std::string& name, SiblingGroup::Kind kind, int lanes_needed) const {
    const std::vector<double> cell_chances =
        cell_probabilities(domain_, RelationCounter::kCellBits);
    const Watch* worst_watch = nullptr;
    RelationCount worst;
    double counts = 0, worst_z = 0;
    for (const Watch& watch : watches_) {
      if (watch.kind != kind) continue;
      for (const RelationCount& count : watch.counter.counts(domain_, cell_chances)) {
        ++counts;
        if (count.trials == 0) continue;
        const double z = std::abs(binomial_z(count.trials, count.chance, count.hits));
        if (worst_watch != nullptr && z <= worst_z) continue;
        worst_watch = &watch;
        worst = count;
        worst_z = z;
      }
    }
    if (worst_watch == nullptr) {
      return Statistic::skipped(name, lanes_.across_seeds()
                                          ? "needs more seeds"
                                          : say("needs {} streams", disclosed(lanes_needed)));
    }
    const double log_p = log_two_sided(binomial_tails(worst.trials, worst.chance, worst.hits));
    return {
        .name = name,
        .value = disclosed(worst_z),
        .tails = {log_worst_of(counts, log_p)},
        .finding = worst_watch->subject + " " + worst.describe(worst_watch->arity),
        .data = disclosed(PlotData{{"streams_named", {static_cast<double>(worst_watch->arity)}}})};
  }

  // What a count costs beyond its tuples, which matters when thousands of streams leave few rows.
  static constexpr std::size_t kTuplesPerCall = 16;

  engines::Domain domain_;
  Lanes lanes_;
  std::int64_t tuples_left_;
  std::vector<SiblingGroup> groups_;
  std::vector<Watch> watches_;
  std::array<std::vector<std::uint64_t>, 4> columns_;
};

}  // namespace

CheckType siblings_check() {
  std::vector<ParameterSpec> parameters = lane_parameters(2);
  parameters.push_back({"tuples", std::int64_t{1} << 24, "Stop after so many tuples", 1, 0x1p60});
  return {
      .name = "siblings",
      .summary = "Are neighbouring streams or seeds related? (--streams, --across-seeds)",
      .definition =
          "Takes the outputs a, b, c, d that related streams give at one position. `pairs` counts "
          "the top and low bits of a - b, the top bits of a + b, each bit of a xor b, and whether "
          "the numbers of ones agree. `flips` does the same for seeds that differ in one bit. "
          "`progression` counts a - 2b + c, and `quadruples` a - b - c + d and the xor of all "
          "four. "
          "Each statistic is the largest deviation of any count, in standard deviations.",
      .accuracy =
          "A bound: each count is exactly binomial, and the tail of the worst is multiplied by the "
          "number of counts.",
      .concerns = "Parallel and repeated simulations: the runs are not independent of each other.",
      .references = "Matsumoto, Wada, Kuramoto and Ashihara (2007), on defects in initialisation.",
      .parameters = parameters,
      .make = make_check<SiblingsCheck>,
      .traits = {.is_root_cause = true}};
}

}  // namespace rngaudit::battery
