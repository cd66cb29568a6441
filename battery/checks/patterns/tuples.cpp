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
  if (width <= 8) return width;
  return parameters.integer("window_bits") >= 16 ? 16 : 8;
}

class Tuples : public MergeableCheckOf<Tuples>, public Poolable {
 public:
  Tuples(const engines::Domain& domain, const Parameters& parameters)
      : field_(domain, parameters),
        counts_(parameters.small_integer("window_bits"), step_for(field_.width, parameters)) {
    if (field_.width < 8 && !std::has_single_bit(static_cast<unsigned>(field_.width))) {
      throw Error("a field under 8 bits must divide a byte. Give 1, 2 or 4 field_bits.");
    }
  }

  void consume(const Block& block) override { counts_.add(field_.stream(block)); }

  auto fields() { return std::tie(counts_); }
  void merge_with(Tuples& next) { counts_.append(next.counts_); }

  void pool_counts(CountArchive& archive) override { archive(counts_.pooled_fields()); }

  std::vector<Statistic> evaluate() override {
    if (counts_.windows() < 64) {
      const std::string reason = needs(64, counts_.windows(), "windows");
      return {Statistic::skipped("parity", reason), Statistic::skipped("short", reason),
              Statistic::skipped("long", reason)};
    }
    const WindowSpectrum spectrum = counts_.spectrum();
    return {parity(spectrum.worst_parity()), patterns("short", spectrum.fit(8)),
            patterns("long", spectrum.fit(24))};
  }

 private:
  Statistic parity(const WindowParity& worst) const {
    std::vector<std::string> terms;
    for (std::uint32_t rest = worst.mask; rest != 0; rest &= rest - 1) {
      const int place = std::countr_zero(rest);
      terms.push_back(field_.width <= 8
                          ? field_.bit_text(place)
                          : fmt::format("bit {} of byte[n+{}]", place % 8, place / 8));
    }
    return {
        .name = "parity",
        .value = worst.z,
        .tails = {worst.log_p},
        .finding = fmt::format("{} is clear {} of the time, not 50%{}", fmt::join(terms, " xor "),
                               percent_beside(worst.even_rate, 0.5), field_.layout.explanation())};
  }

  Statistic patterns(const std::string& name, const std::optional<WindowFit>& fit) const {
    if (!fit) return Statistic::skipped(name, needs(4096, counts_.windows(), "windows"));
    return {.name = name,
            .value = fit->chi_square,
            .tails = fit->tails,
            .finding = fmt::format(
                "in {}, patterns of {} bits are {}", field_.text(), fit->bits,
                fit->tails.is_low() ? "too evenly spread to be random" : "not equally likely")};
  }

  BitField field_;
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
