#include <fmt/format.h>

#include <utility>

#include "battery/checks/findings.hpp"
#include "battery/checks/rows/row_check.hpp"
#include "battery/checks/rows/row_counts.hpp"
#include "battery/checks/rows/row_laws.hpp"

namespace rngaudit::battery {
namespace {

class TokenDependence final : public RowCheck {
 public:
  TokenDependence(const engines::Domain&, const Parameters&)
      : RowCheck({engines::Kind::kTokens}, {"next", "distinct"}) {}

 private:
  void start() override {
    for (std::size_t place = 0; place < shape().width; ++place) {
      steps_.emplace_back(shape().radix(place));
      if (shape().places[place].alphabet == 0 && counted_.size() < shape().items())
        counted_.push_back(place);
    }
    distinct_ = ScoreCounts(distinct_letter_chances(shape().items(), counted_.size()));
    last_seen_.resize(shape().items());
    last_.assign(shape().width, engines::kNoItem);
  }

  void add(Row row, std::uint64_t) override {
    for (std::size_t place = 0; place < row.size(); ++place) {
      const std::size_t from = last_[place], to = row[place];
      if (from == engines::kNoItem || to == engines::kNoItem) break;
      count_step(steps_[place], from, to);
    }
    std::ranges::copy(row, last_.begin());
    if (row[counted_.back()] == engines::kNoItem) return;
    std::size_t distinct = 0;
    for (const std::size_t place : counted_)
      distinct += std::exchange(last_seen_[row[place]], rows() + 1) <= rows() ? 1 : 0;
    distinct_.add(distinct);
  }

  std::vector<Statistic> statistics() override {
    return {steps(),
            distinct_.judge(say("{} characters of a token hold", disclosed(counted_.size())),
                            "different ones", "parts of it are copies of each other",
                            "they may be drawn without replacement")};
  }

  Statistic steps() const {
    auto worst = worst_fit(steps_);
    if (!worst) return Statistic::skipped("", needs(21, rows(), "tokens"));
    const std::size_t character = shape().places[worst->set].position + 1;
    const bool stays = 2 * steps_[worst->set][0] > rows() && worst->cell == 0;
    worst->statistic.finding =
        stays ? say("character {} is mostly that of the token before: it is a clock or a "
                    "counter, or the list is sorted. Give the random part alone, in the "
                    "order in which the tokens were made",
                    disclosed(character))
              : say("character {} depends on the token before it", disclosed(character));
    return worst->statistic;
  }

  std::vector<std::vector<std::uint64_t>> steps_;
  std::vector<engines::Item> last_;
  std::vector<std::size_t> counted_;  // The places whose different letters are counted.
  ScoreCounts distinct_;
  std::vector<std::uint64_t> last_seen_;  // For each letter, the number of its last token, from 1.
};

}  // namespace

CheckType token_dependence_check() {
  return {
      .name = "token-dependence",
      .summary = "Is a token independent of the one before it, and each character of the others?",
      .definition =
          "`next` takes each character less the same one of the token before, modulo its "
          "alphabet, and is the worst of those chi-squares. `distinct` is the average number of "
          "different characters in a token, among at most as many as the alphabet has.",
      .accuracy =
          "`next` has conservative chi-squares and Bonferroni's bound, and `distinct` the "
          "saddlepoint of an exact law.",
      .concerns =
          "Anyone who relies on tokens: a part of one tells something about the rest, or the next.",
      .references = "Knuth, TAOCP vol. 2, 3.3.2 D.",
      .make = make_check<TokenDependence>,
      .traits = {.is_root_cause = true, .reads_rows_of = {engines::Kind::kTokens}}};
}

}  // namespace rngaudit::battery
