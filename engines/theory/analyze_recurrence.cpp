#include "engines/theory/analyze_recurrence.hpp"

#include <fmt/format.h>

#include "engines/theory/period.hpp"
#include "engines/theory/spectral_test.hpp"

namespace rngaudit::engines {
namespace {

std::optional<Magnitude> magnitude_of(const std::optional<BigInt>& number) {
  if (!number) return {};
  return Magnitude{number->get_str(), format_compact(*number), log2_of(*number)};
}

// An orbit of an MCG modulo 2^e lies on the lattice of m / 4, shifted. If a is 3 modulo 4 it lies
// on two shifts of it, whose planes may differ.
std::vector<SpectralRow> orbit_spectral_test(const recurrence::Congruential& mcg, int dimensions) {
  std::vector<SpectralRow> rows = spectral_test({mcg.a}, mcg.m / 4, true, dimensions);
  for (SpectralRow& row : rows) {
    BigInt phase = 0, x = 1;
    for (const std::string& h : row.normal) {
      phase += x * BigInt(h);
      x *= mcg.a;
    }
    if (phase * (mcg.a - 1) % mcg.m != 0) row.planes = BigInt(2 * BigInt(row.planes)).get_str();
  }
  return rows;
}

// Runs the spectral test on the linear recurrence that a generator is, or is close to.
struct LatticeFinder {
  Analysis& analysis;
  int dimensions;

  void operator()(const recurrence::Congruential& lcg) const {
    analysis.lattice = lcg.scrambled ? "The lattice is that of the state, which the output hides."
                                     : "The lattice is that of the fractions x / m.";
    analysis.spectral = spectral_test({lcg.a}, lcg.m, lcg.c != 0, dimensions);
    if (lcg.c == 0 && is_power_of_two(lcg.m) && lcg.m >= 8) {
      analysis.orbit_spectral = orbit_spectral_test(lcg, dimensions);
    }
  }

  void operator()(const recurrence::MultipleRecursive& mrg) const {
    if (mrg.a.size() == 1) return (*this)(recurrence::Congruential{mrg.a[0], 0, mrg.m});
    analysis.lattice = "The lattice is that of the fractions x / m.";
    analysis.grid_dimensions = static_cast<int>(mrg.a.size());
    analysis.spectral = spectral_test(mrg.a, mrg.m, false, dimensions);
  }

  // By the Chinese remainder theorem, the parts are one recurrence modulo the moduli's product.
  void operator()(const recurrence::Combined& combined) const {
    std::vector<BigInt> a;
    BigInt m = 1;
    for (const auto& part : combined.parts) {
      BigInt inverse;
      if (mpz_invert(inverse.get_mpz_t(), m.get_mpz_t(), part.m.get_mpz_t()) == 0) {
        analysis.lattice = "The moduli share a factor, so no one recurrence is equivalent.";
        return;
      }
      a.resize(std::max(a.size(), part.a.size()));
      for (std::size_t i = 0; i < a.size(); ++i) {
        a[i] += m * residue(((i < part.a.size() ? part.a[i] : 0) - a[i]) * inverse, part.m);
      }
      m *= part.m;
    }
    analysis.lattice = fmt::format(
        "The outputs lie on, or very near, the lattice of the equivalent x[n] = ({}) mod {}.",
        spell_terms(a, 0), spell(m));
    analysis.grid_dimensions = static_cast<int>(a.size());
    analysis.spectral = spectral_test(a, m, false, dimensions);
  }

  void operator()(const recurrence::MultiplyWithCarry& mwc) const {
    constexpr int kMostModulusBits = 4096;
    const recurrence::Congruential mcg = equivalent_mcg(mwc);
    if (bit_length(mcg.m) > kMostModulusBits) {
      analysis.lattice = fmt::format("The equivalent MCG has over {} bits, too many for the test.",
                                     kMostModulusBits);
      return;
    }
    analysis.lattice = fmt::format(
        "The outputs are the leading digits of the equivalent x = {} x mod {}, and lie within 1/b "
        "of its lattice.",
        spell(mcg.a), spell(mcg.m));
    analysis.grid_dimensions = static_cast<int>(mwc.a.size());
    analysis.spectral = spectral_test({mcg.a}, mcg.m, false, dimensions);
  }

  void operator()(const recurrence::ConcatenatedCarry& joined) const {
    (*this)(joined.parts.front());
    analysis.lattice = "Of part 1, which makes the top bits: " + analysis.lattice;
  }

  void operator()(const recurrence::LaggedFibonacci& lagged) const {
    using Operation = recurrence::LaggedFibonacci::Operation;
    if (lagged.operation != Operation::kAdd && lagged.operation != Operation::kSubtract) {
      analysis.lattice = kNoLattice;
      return;
    }
    const BigInt m = power_of_two(lagged.bits);
    std::vector<BigInt> a(std::max(lagged.r, lagged.s));
    a[lagged.r - 1] = 1;
    a[lagged.s - 1] = lagged.operation == Operation::kAdd ? BigInt(1) : m - 1;
    (*this)(recurrence::MultipleRecursive{a, m});
    analysis.lattice += fmt::format(" In dimension {} its planes are 0.577 apart.", a.size() + 1);
  }

  template <class Other>
  void operator()(const Other&) const {
    analysis.lattice = kNoLattice;
  }

  static constexpr const char* kNoLattice =
      "The spectral test does not apply: successive outputs follow no one linear recurrence "
      "modulo m.";
};

}  // namespace

Analysis analyze_recurrence(const Recurrence& recurrence, const AnalysisOptions& options) {
  Analysis analysis;
  Cycle cycle = find_cycle(recurrence, Effort::thorough(options.cancelled));
  analysis.recurrence = std::move(cycle.formula);
  analysis.period = magnitude_of(cycle.period);
  analysis.tail = cycle.tail;
  analysis.full_period = cycle.full;
  analysis.longest_period = magnitude_of(cycle.longest);
  analysis.reasons = std::move(cycle.reasons);
  std::visit(LatticeFinder{analysis, options.dimensions}, recurrence);
  return analysis;
}

}  // namespace rngaudit::engines
