#include <bitset>

#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/kernels/group_kernels.hpp"
#include "battery/checks/testu01/occupancy.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"

namespace rngaudit::battery::testu01 {
namespace {

std::vector<double> distinct_card_chances(std::uint64_t kinds, std::size_t hand) {
  Occupancy occupancy(static_cast<double>(kinds));
  for (std::size_t card = 0; card < hand; ++card) occupancy.add_point();
  std::vector<double> chances(hand + 1);
  for (std::size_t distinct = 0; distinct <= hand; ++distinct) {
    chances[distinct] = occupancy.chance(distinct);
  }
  return chances;
}

class SimplePoker final : public GroupedCheck {
 public:
  SimplePoker(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, parameters, {"distinct"}, parameters.integer("hand")),
        kinds_(parameters.integer("divisions")),
        counts_(distinct_card_chances(kinds_, group_size()), samples()) {
    require_cells(kinds_);
  }

 private:
  void add_groups(Words words) override {
    distinct_.resize(words.size() / group_size());
    if (kinds_ <= 64) {
      count_cells_hit({words.data(), group_size(), view().dropped()}, kinds_, distinct_);
    } else {
      for (std::size_t i = 0; i < distinct_.size(); ++i) {
        distinct_[i] = distinct_cards(words.subspan(i * group_size(), group_size()));
      }
    }
    for (const std::uint32_t distinct : distinct_) counts_.add(distinct);
  }

  std::uint32_t distinct_cards(Words hand) const {
    std::bitset<128> seen;
    for (const auto word : hand) seen[cell_of(word, view().dropped(), kinds_)] = true;
    return static_cast<std::uint32_t>(seen.count());
  }

  void end_replication() override { counts_.end_replication(); }

  std::vector<Statistic> results() const override {
    return {counts_.result("the numbers of different values in a hand")};
  }

  std::uint64_t kinds_;
  ClassCounts counts_;
  std::vector<std::uint32_t> distinct_;
};

}  // namespace

CheckType simple_poker_type() {
  return {.name = "testu01-simple-poker",
          .summary = "Do hands hold enough different values? TestU01's sknuth_SimpPoker.",
          .definition =
              "Each of n hands is k integers from 0 to d - 1. The numbers of different integers "
              "in a hand are compared with their exact distribution.",
          .accuracy = kClassAccuracy,
          .concerns = "Sampling with replacement, bootstraps and games.",
          .references = kGuide,
          .parameters = with_common_parameters(
              400'000, 24,
              {{"divisions", std::int64_t{64}, "How many integers there are (d).", 2, 127},
               {"hand", std::int64_t{64}, "The integers in a hand (k).", 2, 127}}),
          .make = make_check<SimplePoker>};
}

}  // namespace rngaudit::battery::testu01
