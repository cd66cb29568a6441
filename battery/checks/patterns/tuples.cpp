#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include "battery/checks/bit_field.hpp"
#include "battery/checks/findings.hpp"
#include "battery/stats/window_counts.hpp"
#include "battery/tally/poolable.hpp"
#include "support/error.hpp"

namespace rngaudit::battery {
namespace {

int step_for(int width, const Parameters& parameters) {
  if (width < 8 && !std::has_single_bit(static_cast<unsigned>(width))) {
    throw Error("a field under 8 bits must divide a byte. Give 1, 2 or 4 field_bits.");
  }
  if (width <= 8) return width;
  return parameters.integer("window_bits") >= 16 ? 16 : 8;
}

class Tuples : public MergeableCheckOf<Tuples>, public Poolable {
 public:
  Tuples(const engines::Domain& domain, const Parameters& parameters)
      : field_(domain, parameters),
        step_(step_for(field_.width, parameters)),
        counts_(parameters.small_integer("window_bits"), step_) {}

  void consume(const Block& block) override { counts_.add(field_.stream(block)); }
  void merge_with(Tuples& next) { counts_.append(next.counts_); }

  void pool_counts(CountArchive& archive) override { archive(counts_.pooled_fields()); }

  std::vector<Statistic> evaluate() override {
    if (counts_.windows() < 64) {
      const Text reason = needs_windows(64);
      return {Statistic::skipped("parity", reason), Statistic::skipped("short", reason),
              Statistic::skipped("long", reason)};
    }
    const WindowSpectrum spectrum = counts_.spectrum();
    return {parity(spectrum.worst_parity()), patterns("short", spectrum.fit(8)),
            patterns("long", spectrum.fit(24))};
  }

 private:
  Text needs_windows(std::uint64_t windows) const {
    return needs_words(field_.layout, field_.words_for(windows * step_));
  }

  // True if the stream is the values side by side, and every window starts with one.
  bool windows_hold_values() const {
    const WordLayout& layout = field_.layout;
    return layout.joins_bits() && field_.width == layout.bits && step_ % layout.source.bits() == 0;
  }

  Text bit_text(int place) const {
    if (field_.width <= 8 || windows_hold_values()) return field_.bit_text(place);
    return say("bit {} of byte[n+{}]", disclosed(place % 8), disclosed(place / 8));
  }

  Text meaning_of_bits() const {
    const WordLayout& layout = field_.layout;
    if (field_.width <= 8 || windows_hold_values() || layout.keeps_values())
      return layout.explanation_of_bits();
    return say(", where a byte holds the bits of about {:.2g} values{}",
               disclosed(layout.values_in(field_.words_for(8))), layout.explanation());
  }

  Statistic parity(const WindowParity& worst) const {
    std::vector<Text> terms;
    for (std::uint32_t rest = worst.mask; rest != 0; rest &= rest - 1) {
      terms.push_back(bit_text(std::countr_zero(rest)));
    }
    return {.name = "parity",
            .value = worst.z,
            .tails = {worst.log_p},
            .finding = say("{} is clear {} of the time, not 50%{}", join_text(terms, " xor "),
                           leaning_text(worst.even_rate), meaning_of_bits())};
  }

  Statistic patterns(const std::string& name, const std::optional<WindowFit>& fit) const {
    if (!fit) return Statistic::skipped(name, needs_windows(4096));
    return {.name = name,
            .value = disclosed(fit->chi_square),
            .tails = fit->tails,
            .finding =
                say("in {}, patterns of {} bits are {}", field_.text(), disclosed(fit->bits),
                    fit->tails.is_low() ? "too evenly spread to be random" : "not equally likely")};
  }

  BitField field_;
  int step_;  // From one window to the next, in bits.
  WindowCounts counts_;
};

}  // namespace

CheckType tuples_check() {
  return {.name = "tuples",
          .summary = "Do a few bits of successive words form every pattern equally often?",
          .definition =
              "A window slides over the chosen bits of each word, a word or 16 bits at a time. "
              "`parity` is the z-score of the most biased exclusive or of bits in the window. "
              "`short` and `long` are Good's chi-square for overlapping patterns, of 8 bits and of "
              "as many as leave 64 windows to each.",
          .accuracy =
              "Each parity is an exact binomial, with a union bound over the parities. `short` and "
              "`long` have the overlap tails.",
          .concerns = "Anyone who takes bits, coin flips or small ranges from these values.",
          .references =
              "Good, The serial test for sampling numbers and other tests for randomness, 1953.",
          .parameters =
              BitField::with_parameters({{"window_bits", 16, "The width of the window", 9, 24}}),
          .make = make_check<Tuples>};
}

}  // namespace rngaudit::battery
