#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "battery/checks/findings.hpp"
#include "battery/kernels/scores.hpp"
#include "battery/stats/histogram.hpp"
#include "battery/tally/poolable.hpp"
#include "battery/views/fraction.hpp"

namespace rngaudit::battery {
namespace {

// Counts of tuples that do not overlap, on a grid of 2^bits cells a side.
template <int kLength>
class TupleGrid {
 public:
  TupleGrid(const engines::Domain& domain, int most_bits)
      : domain_(domain),
        bits_(std::min(most_bits, domain.bits())),
        histogram_(std::size_t{1} << (kLength * bits_)) {}

  auto fields() { return std::tie(histogram_); }

  void add(std::span<const std::uint32_t> fractions) {
    std::uint32_t* cells = histogram_.open(kBlockValues);
    places_.resize(fractions.size() / kLength);
    grid_cells(fractions, kLength, bits_, places_.data());
    for (const std::uint32_t place : places_) ++cells[place];
  }

  Statistic statistic(const char* name) {
    const auto fine = histogram_.counts();
    const std::uint64_t tuples = total_of(fine);
    int bits = bits_;
    const auto side = [&] {
      return static_cast<double>(std::min(domain_.size(), Uint128{1} << bits));
    };
    while (bits > 1 && std::pow(side(), kLength) * 20 > static_cast<double>(tuples)) --bits;
    const std::vector<double> chances = cell_probabilities(domain_, bits);
    std::vector<std::uint64_t> counts(std::size_t{1} << (kLength * bits));
    std::vector<double> weights(counts.size(), 1);
    for (std::size_t cell = 0; cell < fine.size(); ++cell) {
      std::size_t coarse = 0;
      for (int axis = 0; axis < kLength; ++axis) {
        coarse = coarse << bits | coordinate(cell, bits_, axis) >> (bits_ - bits);
      }
      counts[coarse] += fine[cell];
    }
    for (std::size_t cell = 0; cell < counts.size(); ++cell) {
      for (int axis = 0; axis < kLength; ++axis)
        weights[cell] *= chances[coordinate(cell, bits, axis)];
    }
    const auto fit = fit_cells(counts, weights);
    if (!fit) return Statistic::skipped(name, needs(40, tuples, name));
    std::vector<std::string> sides;
    for (int axis = 0; axis < kLength; ++axis) {
      const std::uint64_t place = coordinate(fit->first_cell[fit->worst], bits, axis);
      sides.push_back(cells_text(domain_, bits, place, place + 1));
    }
    return fit_statistic(
        name, *fit, say("{} of successive values", name),
        say("{}", fmt::to_string(fmt::join(sides, " then "))).or_else("one combination"));
  }

 private:
  static std::size_t coordinate(std::size_t cell, int bits, int axis) {
    return cell >> ((kLength - 1 - axis) * bits) & ((std::size_t{1} << bits) - 1);
  }

  engines::Domain domain_;
  int bits_;
  std::vector<std::uint32_t> places_;
  Histogram histogram_;  // The first value of a tuple gives the highest bits of its cell.
};

class Serial : public PoolableCheckOf<Serial> {
 public:
  Serial(const engines::Domain& domain, const Parameters& parameters)
      : pairs_(domain, parameters.small_integer("pair_bits")),
        triples_(domain, parameters.small_integer("triple_bits")) {}

  void consume(const Block& block) override {
    pairs_.add(block.fractions());
    triples_.add(block.fractions());
  }

  auto fields() { return std::tie(pairs_, triples_); }

  std::vector<Statistic> evaluate() override {
    return {pairs_.statistic("pairs"), triples_.statistic("triples")};
  }

 private:
  TupleGrid<2> pairs_;
  TupleGrid<3> triples_;
};

}  // namespace

CheckType serial_check() {
  return {.name = "serial",
          .summary = "Do pairs and triples of successive values fill the square and the cube?",
          .definition =
              "`pairs` and `triples` are Pearson's chi-square over a grid, as fine as leaves 20 "
              "tuples to each cell. Tuples do not overlap.",
          .accuracy =
              "The tuples are independent and the cell chances exact, so the counts are "
              "multinomial. They have the guarded chi-square tails.",
          .concerns = "Anyone who uses two or three values together: points, variates, shuffles.",
          .references = "Knuth, The Art of Computer Programming, volume 2, section 3.3.2 B.",
          .parameters = {{"pair_bits", 7, "At most 2^this cells a side, for pairs", 1, 11},
                         {"triple_bits", 5, "At most 2^this cells a side, for triples", 1, 7}},
          .make = make_check<Serial>};
}

}  // namespace rngaudit::battery
