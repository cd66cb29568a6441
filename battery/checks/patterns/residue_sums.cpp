#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>

#include "battery/checks/findings.hpp"
#include "battery/checks/own_words.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/tally/poolable.hpp"

namespace rngaudit::battery {
namespace {

// The squared sizes of the Fourier transform of a table whose index has digits to the base
// `modulus`. Each pass transforms the highest digit and makes it the lowest, so that its sums run
// along whole rows, which the compiler turns into vector code.
std::vector<double> digit_spectrum(std::span<const std::uint64_t> counts, std::size_t modulus) {
  const std::size_t row = counts.size() / modulus;
  std::vector<double> reals(counts.begin(), counts.end()), imaginaries(counts.size());
  std::vector<double> next_reals(counts.size()), next_imaginaries(counts.size());
  std::vector<std::complex<double>> roots(modulus);
  for (std::size_t turns = 0; turns < modulus; ++turns) {
    roots[turns] = std::polar(
        1.0, 2 * std::numbers::pi * static_cast<double>(turns) / static_cast<double>(modulus));
  }
  constexpr std::size_t kPiece = 64;
  for (std::size_t done = 1; done < counts.size(); done *= modulus) {
    for (std::size_t first = 0; first < row; first += kPiece) {
      const std::size_t size = std::min(kPiece, row - first);
      // A factor and its negative have conjugate roots, so the same four sums serve both.
      for (std::size_t factor = 0; 2 * factor < modulus; ++factor) {
        std::array<double, kPiece> real_cos{}, real_sin{}, imaginary_cos{}, imaginary_sin{};
        for (std::size_t digit = 0; digit < modulus; ++digit) {
          const std::complex<double> root = roots[factor * digit % modulus];
          const double* const real = &reals[digit * row + first];
          const double* const imaginary = &imaginaries[digit * row + first];
          for (std::size_t at = 0; at < size; ++at) {
            real_cos[at] += real[at] * root.real();
            real_sin[at] += real[at] * root.imag();
            imaginary_cos[at] += imaginary[at] * root.real();
            imaginary_sin[at] += imaginary[at] * root.imag();
          }
        }
        const std::size_t negative = (modulus - factor) % modulus;
        for (std::size_t at = 0, to = first * modulus; at < size; ++at, to += modulus) {
          next_reals[to + factor] = real_cos[at] - imaginary_sin[at];
          next_imaginaries[to + factor] = imaginary_cos[at] + real_sin[at];
          next_reals[to + negative] = real_cos[at] + imaginary_sin[at];
          next_imaginaries[to + negative] = imaginary_cos[at] - real_sin[at];
        }
      }
    }
    reals.swap(next_reals);
    imaginaries.swap(next_imaginaries);
  }
  for (std::size_t at = 0; at < reals.size(); ++at)
    reals[at] = reals[at] * reals[at] + imaginaries[at] * imaginaries[at];
  return reals;
}

// Rotating a word of w bits multiplies it by a power of two modulo 2^w - 1, and an addition is
// exact there but for one carry. So a generator that adds and rotates nearly obeys a linear
// recurrence modulo 3, 5 and 17, the small factors of 2^w - 1. One sum of its residues is then
// uneven, and looking for that one sum takes far less data than a chi-square over all patterns.
class ResidueSums : public PoolableCheckOf<ResidueSums> {
 public:
  ResidueSums(const engines::Domain& domain, const Parameters& parameters)
      : words_(domain, parameters),
        modulus_(std::stoi(parameters.text("modulus"))),
        length_(modulus_ == 3   ? 10
                : modulus_ == 5 ? 7
                                : 4),
        cells_(static_cast<std::uint32_t>(std::lround(std::pow(modulus_, length_)))),
        most_(words_.max() - (words_.max() % modulus_ + 1) % modulus_),
        windows_(cells_) {}

  bool finished() const override { return !words_.unfit().empty(); }

  void consume(const Block& block) override {
    take_residues(words_.of(block), static_cast<int>(modulus_), most_, digits_);
    join_digits(digits_, static_cast<int>(modulus_), length_, places_);
    std::uint32_t* const cells = windows_.open(places_.size());
    for (const std::uint32_t place : places_) ++cells[place];
    count_ += places_.size();
  }

  auto fields() { return std::tie(windows_, count_); }

  std::vector<Statistic> evaluate() override {
    if (finished()) return {Statistic::skipped("", words_.unfit())};
    // A transform costs as much as counting this many.
    if (count_ < kLeastWindows) return {Statistic::skipped("", words_.needs(kLeastWindows))};
    const std::vector<double> squares = digit_spectrum(windows_.counts(), modulus_);
    // A sum without the newest word is another one, a word earlier.
    std::size_t worst = 1;
    for (std::size_t factors = 1; factors < cells_; ++factors) {
      if (factors % modulus_ != 0 && squares[factors] > squares[worst] * (1 + 1e-9))
        worst = factors;
    }
    const double squared = squares[worst] / static_cast<double>(count_);
    return {{.value = disclosed(std::sqrt(2 * squared)),
             .tails = {log_worst_of(cells_ / 2.0, log_tail(squared))},
             .finding = say("modulo {}, {}{} is uneven, as when a generator only adds and rotates",
                            disclosed(modulus_), sum_text(worst), words_.explanation_of_x()),
             .severity = Severity::kMinor}};
  }

 private:
  static constexpr std::uint64_t kLeastWindows = 1 << 20;

  // Each window adds a root of unity that its newest word makes uniform, whatever came before. In
  // any direction its component has a variance of 1/2, and a moment generating function of at most
  // exp(t^2 / 4); for the cube roots, which are skewed, exp(0.271 t^2). The sum lies within pi / 16
  // of one of 16 directions, and Chernoff's method bounds each. `squared` is |sum|^2 / windows.
  double log_tail(double squared) const {
    const double proxy = modulus_ == 3 ? 0.271 : 0.25;
    return std::log(16) - squared * std::pow(std::cos(std::numbers::pi / 16), 2) / (4 * proxy);
  }

  // "x[n] - 2*x[n+1] + x[n+3]"; the newest word has the lowest digit of `factors`.
  Text sum_text(std::size_t factors) const {
    std::vector<int> digits;
    for (; factors > 0; factors /= modulus_)
      digits.insert(digits.begin(), static_cast<int>(factors % modulus_));
    Text text;
    for (std::size_t lag = 0; lag < digits.size(); ++lag) {
      const int factor =
          digits[lag] -
          (2 * digits[lag] > static_cast<int>(modulus_) ? static_cast<int>(modulus_) : 0);
      if (factor == 0) continue;
      text += lag == 0 ? (factor < 0 ? "-" : "") : (factor < 0 ? " - " : " + ");
      if (std::abs(factor) > 1) text += say("{}*", disclosed(std::abs(factor)));
      text += words_.layout().word_text(static_cast<std::int64_t>(lag));
    }
    return text;
  }

  OwnWords words_;
  std::uint32_t modulus_;
  int length_;
  std::uint32_t cells_;
  std::uint64_t most_;  // Larger values are passed over, so that the residues are equally likely.
  Histogram windows_;
  std::uint64_t count_ = 0;
  std::vector<std::uint8_t> digits_;
  std::vector<std::uint32_t> places_;
};

}  // namespace

CheckType residue_sums_check() {
  return {
      .name = "residue-sums",
      .summary = "Is some sum of successive values uneven modulo 3, 5 or 17?",
      .definition =
          "It counts the patterns of 10, 7 or 4 successive values modulo 3, 5 or 17. Their "
          "Fourier transform has an entry for every sum of those values with whole factors. The "
          "statistic is the largest entry, in standard deviations.",
      .accuracy =
          "The residues are exactly uniform, and each window has a new one, so every entry is a "
          "martingale. Its tail is Chernoff's bound in 16 directions, which holds at any depth, "
          "with a union bound over the sums.",
      .concerns = "Anyone who takes small ranges from these values by a remainder.",
      .references = "Kelsey, Schneier and Wagner, Mod n cryptanalysis, 1999.",
      .parameters = {{"modulus", "5", "The modulus", 0, 0, {"3", "5", "17"}},
                     OwnWords::piece_parameter()},
      .make = make_check<ResidueSums>};
}

}  // namespace rngaudit::battery
