#include <fmt/format.h>

#include <cmath>

#include "battery/checks/bit_bias.hpp"
#include "battery/checks/findings.hpp"
#include "battery/stats/histogram.hpp"
#include "battery/stats/score_sum.hpp"
#include "battery/tally/poolable.hpp"
#include "battery/views/fraction.hpp"

namespace rngaudit::battery {
namespace {

class Frequency : public PoolableCheckOf<Frequency> {
 public:
  Frequency(const engines::Domain& domain, const Parameters& parameters)
      : domain_(domain), bits_(std::min(parameters.small_integer("cell_bits"), domain.bits())) {
    cells_.resize(std::size_t{1} << bits_);
  }

  void consume(const Block& block) override {
    std::uint32_t* cells = cells_.open(kBlockValues);
    const int shift = 32 - bits_;
    for (const std::uint32_t fraction : block.fractions()) ++cells[fraction >> shift];
    add_set_bits(block.bytes(), domain_.bytes_per_value(), ones_);
    values_ += block.size();
  }

  auto fields() { return std::tie(cells_, ones_, values_); }

  std::vector<Statistic> evaluate() override {
    return {cells(), moment("mean", 1), moment("variance", 2),
            bit_bias_statistic("bits", domain_, ones_, values_)};
  }

 private:
  static constexpr std::uint64_t kLeastValues = 20;
  // The moments lose 0.002% of their power to cells this wide.
  static constexpr int kMomentBits = 8;

  Statistic cells() {
    int bits = bits_;
    while (bits > 1 && std::min(domain_.size(), Uint128{1} << bits) * 20 > values_) --bits;
    const std::uint64_t cells = std::uint64_t{1} << bits;
    const auto fit = fit_cells(coarsen(cells_.counts(), cells), cell_probabilities(domain_, bits));
    if (!fit) return Statistic::skipped("cells", needs(30, values_));
    const std::uint64_t end =
        fit->worst + 1 < fit->first_cell.size() ? fit->first_cell[fit->worst + 1] : cells;
    return fit_statistic("cells", *fit, "the values",
                         Text(cells_text(domain_, bits, fit->first_cell[fit->worst], end))
                             .or_else("one part of the range"));
  }

  // Each value counts as the middle of its cell; the variance is taken about the ideal mean.
  Statistic moment(const std::string& name, int power) {
    if (values_ < kLeastValues) return Statistic::skipped(name, needs(kLeastValues, values_));
    const int bits = std::min(bits_, kMomentBits);
    if (power == 2 && bits == 1) return Statistic::skipped(name, "needs more than two values");
    const std::vector<double> chances = cell_probabilities(domain_, bits);
    const std::vector<std::uint64_t> counts = coarsen(cells_.counts(), chances.size());
    std::vector<double> scores(chances.size());
    double ideal = 0;
    double below = 0;
    for (std::size_t cell = 0; cell < chances.size(); below += chances[cell++]) {
      const double middle = below + chances[cell] / 2;
      scores[cell] = power == 1 ? middle : (middle - 0.5) * (middle - 0.5);
      ideal += chances[cell] * scores[cell];
    }
    double excess = 0;
    for (std::size_t cell = 0; cell < chances.size(); ++cell) {
      scores[cell] -= ideal;
      excess += static_cast<double>(counts[cell]) * scores[cell];
    }
    const auto draws = static_cast<double>(values_);
    const double value = ideal + excess / draws;
    const Text verdict = say("the {} is too {}", disclosed(name), excess < 0 ? "low" : "high");
    return {.name = name,
            .value = value,
            .tails = score_sum_tails(chances, scores, draws, excess),
            .finding =
                verdict +
                say(": {:.7g}, not {:.7g}, with the range scaled to 1", value, ideal).or_else("")};
  }

  engines::Domain domain_;
  int bits_;
  Histogram cells_;
  BitCounts ones_{};
  std::uint64_t values_ = 0;
};

}  // namespace

CheckType frequency_check() {
  return {
      .name = "frequency",
      .summary = "Does every value turn up equally often?",
      .definition =
          "`cells` is Pearson's chi-square over equal parts of the range, as many as leave 20 "
          "values to each. `mean` and `variance` are those of the values, scaled to [0, 1) and "
          "rounded to the middles of at most 256 cells. `bits` is the z-score of the most biased "
          "bit.",
      .accuracy =
          "Cell chances are exact for any range. `cells` has the guarded chi-square tails. The "
          "moments use a saddlepoint with a continuity correction, against which exact "
          "convolution of 100 throws of a die, at p = 1e-12, is within 5% for `mean` and a third "
          "smaller for `variance`. `bits` is an exact binomial, "
          "corrected for the number of bits.",
      .concerns = "Everyone: any average computed from these values is wrong.",
      .references = "Knuth, The Art of Computer Programming, volume 2, section 3.3.2 A.",
      .parameters = {{"cell_bits", 12, "At most 2^this cells", 1, 20}},
      .make = make_check<Frequency>,
      .traits = {.judges_the_distribution = true,
                 .plot = CheckTraits::Plot::kValueCells,
                 .bit_biases = read_bit_biases}};
}

}  // namespace rngaudit::battery
