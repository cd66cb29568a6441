#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include "battery/checks/bit_field.hpp"
#include "battery/checks/findings.hpp"
#include "battery/kernels/bit_counts.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/stats/window_counts.hpp"
#include "battery/tally/poolable.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

class Hamming : public MergeableCheckOf<Hamming>, public Poolable {
 public:
  Hamming(const engines::Domain& domain, const Parameters& parameters)
      : field_(domain, parameters), piece_bits_(std::stoi(parameters.text("piece_bits"))) {
    for (int level = 0; level < parameters.small_integer("levels"); ++level) {
      levels_.push_back({WindowCounts(parameters.small_integer("window_bits"), 1)});
    }
  }

  void consume(const Block& block) override {
    append_balances(field_.stream(block), piece_bits_, levels_[0].balances);
    count_levels(is_later() ? std::min(levels_.size(), levels_within_blocks()) : levels_.size());
  }

  void merge_with(Hamming& next) {
    for (std::size_t level = 0; level < levels_.size(); ++level) {
      Level &mine = levels_[level], &later = next.levels_[level];
      mine.counts.append(later.counts);
      mine.balances.insert(mine.balances.end(), later.balances.begin(), later.balances.end());
    }
    count_levels(levels_.size());
  }

  void pool_counts(CountArchive& archive) override {
    for (Level& level : levels_) archive(level.counts.pooled_fields());
  }

  std::vector<Statistic> evaluate() override {
    const Text reason =
        needs_words(field_.layout, field_.words_for(std::uint64_t{4096} * piece_bits_));
    Statistic parity = Statistic::skipped("parity", reason);
    Statistic patterns = Statistic::skipped("patterns", reason);
    double parities = 0, fits = 0;
    for (std::size_t level = 0; level < levels_.size() && levels_[level].counts.windows() > 0;
         ++level) {
      const WindowSpectrum spectrum = levels_[level].counts.spectrum();
      const WindowParity worst = spectrum.worst_parity();
      if (++parities == 1 || worst.log_p < parity.tails.log_right) parity = of_parity(level, worst);
      const auto fit = spectrum.fit(24);
      if (fit && (++fits == 1 || fit->tails.log_right < patterns.tails.log_right))
        patterns = of_fit(level, *fit);
    }
    parity.tails.log_right = log_worst_of(std::max(parities, 1.0), parity.tails.log_right);
    patterns.tails.log_right = log_worst_of(std::max(fits, 1.0), patterns.tails.log_right);
    return {parity, patterns};
  }

 private:
  struct Level {
    WindowCounts counts;
    std::vector<std::int32_t> balances;  // Not yet counted.
  };

  // A level takes its balances 64 at a time. At this many levels every full block has a multiple
  // of 64, so a later stretch can count them without knowing what came before it.
  std::size_t levels_within_blocks() const {
    const std::optional<std::size_t> in_block = words_in_each_block(field_.layout);
    if (!in_block) return 0;
    const std::size_t words = *in_block * field_.width / 64;
    return std::max(0, std::countr_zero(words * 64 / piece_bits_) - 5);
  }

  void count_levels(std::size_t levels) {
    for (std::size_t level = 0; level < levels; ++level) {
      std::vector<std::int32_t>& balances = levels_[level].balances;
      const auto whole = std::span(balances).first(balances.size() / 64 * 64);
      if (whole.empty()) continue;
      pack_signs(whole, signs_);
      levels_[level].counts.add(signs_);
      if (level + 1 < levels_.size()) join_pairs(whole, levels_[level + 1].balances);
      balances.erase(balances.begin(), balances.begin() + std::ssize(whole));
    }
  }

  // A pair's balance is the sum of its halves', with the first half's bit to break a tie.
  static void join_pairs(std::span<const std::int32_t> halves, std::vector<std::int32_t>& joined) {
    joined.resize(joined.size() + halves.size() / 2);
    const auto added = std::span(joined).last(halves.size() / 2);
    for (std::size_t at = 0; at < added.size(); ++at)
      added[at] = halves[2 * at] + (halves[2 * at + 1] & ~1);
  }

  Text blocks_text(std::size_t level) const {
    const std::uint64_t bits = std::uint64_t{1} * piece_bits_ << level;
    const WordLayout& layout = field_.layout;
    return say("in {}, the numbers of ones in blocks of {} bits{}", field_.text(), count_text(bits),
               layout.keeps_values()
                   ? ""
                   : say(" ({} values)", layout.values_text(field_.words_for(bits))));
  }

  Statistic of_parity(std::size_t level, const WindowParity& worst) const {
    std::vector<Text> places;
    for (std::uint32_t rest = worst.mask; rest != 0; rest &= rest - 1) {
      places.push_back(places.empty() ? "n" : say("n+{}", disclosed(std::countr_zero(rest))));
    }
    return {.name = "parity",
            .value = worst.z,
            .tails = {worst.log_p},
            .finding = places.size() == 1
                           ? say("{} are above half {} of the time, not 50%", blocks_text(level),
                                 leaning_text(1 - worst.even_rate))
                           : say("{} depend on each other, at blocks {}", blocks_text(level),
                                 join_text(places, ", "))};
  }

  Statistic of_fit(std::size_t level, const WindowFit& fit) const {
    return {.name = "patterns",
            .value = disclosed(fit.chi_square),
            .tails = {fit.tails.log_right},
            .finding = say("{} depend on each other, within {} blocks", blocks_text(level),
                           disclosed(fit.bits))};
  }

  BitField field_;
  int piece_bits_;
  std::vector<Level> levels_;
  std::vector<std::uint64_t> signs_;
};

}  // namespace

CheckType hamming_check() {
  return {
      .name = "hamming",
      .summary = "Does the number of ones in one stretch of bits predict that in the next few?",
      .definition =
          "The bits are cut into pieces, and at each further level into blocks twice as long. Each "
          "block gives one bit: whether it has more ones than zeros. A window slides over those. "
          "`parity` is the z-score of the most biased exclusive or in the window, and `patterns` "
          "is "
          "Good's chi-square, each at its worst level.",
      .accuracy =
          "A tie is broken by one of the block's own bits, so each sign is exactly fair and each "
          "parity an exact binomial. `patterns` has the overlap tails. The levels have a union "
          "bound.",
      .concerns = "Anyone who sums bits: random walks, binomial variates, spin models.",
      .references = "Blackman and Vigna, A new test for Hamming-weight dependencies, 2022.",
      .parameters = BitField::with_parameters(
          {{"piece_bits", "64", "The length of the shortest blocks", 0, 0, {"8", "16", "32", "64"}},
           {"levels", 16, "How many lengths of block", 1, 22},
           {"window_bits", 12, "Blocks in the window", 6, 20}}),
      .make = make_check<Hamming>};
}

}  // namespace rngaudit::battery
