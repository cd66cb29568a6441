#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "battery/checks/bit_field.hpp"
#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/stats/histogram.hpp"
#include "battery/tally/poolable.hpp"

namespace rngaudit::battery {
namespace {

class LeadingZeros : public PoolableCheckOf<LeadingZeros> {
 public:
  LeadingZeros(const engines::Domain& domain, const Parameters& parameters)
      : field_(domain, parameters), from_top_(parameters.text("end") == "top") {
    cells_.resize(kClasses * kMantissas);
  }

  void consume(const Block& block) override {
    if (reads_whole_words()) {
      // Whole words keep their own top, as a conversion to floating point would see it.
      pieces_.resize(block.words().size());
      std::ranges::transform(block.words(), pieces_.begin(),
                             [up = 64 - field_.offset - field_.width](std::uint64_t word) {
                               return static_cast<std::uint32_t>(word << up >> 32);
                             });
    } else {
      const auto stream = field_.stream(block);
      pieces_.resize(2 * stream.size());
      if (!stream.empty()) std::memcpy(pieces_.data(), stream.data(), stream.size_bytes());
    }
    if (from_top_) {
      for (std::uint32_t& piece : pieces_) piece = top_cell(piece);
    } else {
      for (std::uint32_t& piece : pieces_) piece = bottom_cell(piece);
    }
    std::uint32_t* const cells = cells_.open(pieces_.size());
    for (const std::uint32_t cell : pieces_) ++cells[cell];
  }

  auto fields() { return std::tie(cells_); }

  std::vector<Statistic> evaluate() override {
    const auto counts = cells_.counts();
    return {classes(counts), mantissas(counts)};
  }

 private:
  static constexpr int kClasses = 12;
  static constexpr int kMantissaBits = 12;
  static constexpr int kPieceBits = kClasses + kMantissaBits;
  static constexpr std::uint32_t kMantissas = 1 << kMantissaBits;

  // The last class holds every longer run of zeros; the bit that would end it is passed over.
  // A float holds these 24 bits exactly, and its exponent counts the zeros on any vector unit.
  static std::uint32_t top_cell(std::uint32_t piece) {
    auto top = static_cast<std::int32_t>(piece >> (32 - kPieceBits));
    top |= top < std::int32_t{kMantissas} ? std::int32_t{kMantissas} : 0;
    const std::uint32_t bits = std::bit_cast<std::uint32_t>(static_cast<float>(top)) >> 11;
    constexpr std::uint32_t kLargest = ((127 + kPieceBits) << kMantissaBits) - 1;
    return kLargest - bits;
  }
  static std::uint32_t bottom_cell(std::uint32_t piece) {
    const int zeros = std::countr_zero(piece | 1U << (kClasses - 1));
    return zeros << kMantissaBits | (piece >> 1 >> zeros & (kMantissas - 1));
  }

  bool reads_whole_words() const { return from_top_ && field_.width >= kPieceBits; }

  Text needs_pieces(std::uint64_t pieces) const {
    return needs_words(field_.layout,
                       field_.words_for(pieces * (reads_whole_words() ? field_.width : 32)));
  }

  Text zeros_text() const { return from_top_ ? "leading zeros" : "trailing zeros"; }

  Statistic classes(std::span<const std::uint64_t> counts) const {
    std::vector<double> weights(kClasses, 1);
    for (int zeros = 0; zeros + 1 < kClasses; ++zeros) weights[zeros] = 1 << (kClasses - 2 - zeros);
    const auto fit = fit_cells(coarsen(counts, kClasses), weights);
    if (!fit) return Statistic::skipped("classes", needs_pieces(20));
    return fit_statistic("classes", *fit, say("the {} in {}", zeros_text(), field_.text()),
                         say("a run of {}", fit->first_cell[fit->worst]).or_else("one length"));
  }

  // Given their sizes, the classes are independent.
  Statistic mantissas(std::span<const std::uint64_t> counts) const {
    Statistic worst = Statistic::skipped("mantissas", needs_pieces(1024));
    double tested = 0, log_left = 0;
    for (int zeros = 0; zeros < kClasses; ++zeros) {
      const auto mantissas = counts.subspan(zeros * kMantissas, kMantissas);
      const std::uint64_t cells =
          std::min<std::uint64_t>(kMantissas, std::bit_floor(total_of(mantissas) / 32));
      if (cells < 16) continue;
      const CellFit fit = *fit_cells(coarsen(mantissas, cells));
      log_left = std::min(log_left, *fit.tails.log_left);
      const double log_right = std::min(worst.tails.log_right, fit.tails.log_right);
      if (++tested == 1 || fit.tails.log_smaller() < worst.tails.log_smaller()) {
        worst = fit_statistic(
            "mantissas", fit,
            say("the bits after {} {} in {}", say("{}", zeros).or_else("some number of"),
                zeros_text(), field_.text()),
            "one pattern");
        worst.data = {};
      }
      worst.tails = {log_right, log_left};
    }
    if (tested == 0) return worst;
    worst.tails = {log_worst_of_independent(tested, worst.tails.log_right),
                   log_worst_of_independent(tested, log_left)};
    return worst;
  }

  BitField field_;
  bool from_top_;
  std::vector<std::uint32_t> pieces_;
  Histogram cells_;  // By the number of zeros, then by the next 12 bits.
};

}  // namespace

CheckType leading_zeros_check() {
  return {.name = "leading-zeros",
          .summary = "Read as floating-point numbers, are small values as uniform as large ones?",
          .definition =
              "Each word, or each 32 bits of a narrower field, is classed by its zeros from one "
              "end. `classes` is Pearson's chi-square of the classes. `mantissas` is that of the "
              "next 12 bits, in the class where it is most extreme.",
          .accuracy =
              "The counts are multinomial, with the guarded chi-square tails, and the classes are "
              "independent given their sizes.",
          .concerns = "Anyone who depends on rare small values: logarithms, tails of variates.",
          .references = "The FPF test of Doty-Humphrey's PractRand.",
          .parameters = BitField::with_parameters(
              {{"end", "top", "Where the zeros are counted from", 0, 0, {"top", "bottom"}}}),
          .make = make_check<LeadingZeros>};
}

}  // namespace rngaudit::battery
