#include <fmt/format.h>

#include <cmath>
#include <complex>
#include <numbers>

#include "battery/checks/findings.hpp"
#include "battery/checks/own_words.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/tally/poolable.hpp"

namespace rngaudit::battery {
namespace {

using Complex = std::complex<double>;

// In place: the Fourier transform of a table whose index has digits to the base `modulus`.
void transform_digits(std::vector<Complex>& table, std::size_t modulus) {
  std::vector<Complex> roots(modulus * modulus), column(modulus);
  for (std::size_t at = 0; at < roots.size(); ++at) {
    const auto turns = static_cast<double>(at / modulus * (at % modulus) % modulus);
    roots[at] = std::polar(1.0, 2 * std::numbers::pi * turns / static_cast<double>(modulus));
  }
  for (std::size_t step = 1; step < table.size(); step *= modulus) {
    for (std::size_t group = 0; group < table.size(); group += step * modulus) {
      for (std::size_t first = group; first < group + step; ++first) {
        for (std::size_t digit = 0; digit < modulus; ++digit)
          column[digit] = table[first + digit * step];
        for (std::size_t factor = 0; factor < modulus; ++factor) {
          // By parts, since the product of two Complex guards against infinities at great cost.
          double real = 0, imaginary = 0;
          for (std::size_t digit = 0; digit < modulus; ++digit) {
            const Complex &root = roots[factor * modulus + digit], &entry = column[digit];
            real += root.real() * entry.real() - root.imag() * entry.imag();
            imaginary += root.real() * entry.imag() + root.imag() * entry.real();
          }
          table[first + factor * step] = {real, imaginary};
        }
      }
    }
  }
}

// Rotating a word of w bits multiplies it by a power of two modulo 2^w - 1, and an addition is
// exact there but for one carry. So a generator that adds and rotates nearly obeys a linear
// recurrence modulo 3, 5 and 17, the small factors of 2^w - 1. One sum of its residues is then
// uneven, and looking for that one sum takes far less data than a chi-square over all patterns.
class ResidueSums : public PooledTallyOf<ResidueSums> {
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
    if (count_ < kLeastWindows)
      return {Statistic::skipped("", needs(kLeastWindows, count_, "words"))};
    const auto counts = windows_.counts();
    std::vector<Complex> sums(counts.begin(), counts.end());
    transform_digits(sums, modulus_);
    // A sum without the newest word is another one, a word earlier.
    std::size_t worst = 1;
    for (std::size_t factors = 1; factors < cells_; ++factors) {
      if (factors % modulus_ != 0 && std::norm(sums[factors]) > std::norm(sums[worst]) * (1 + 1e-9))
        worst = factors;
    }
    const double squared = std::norm(sums[worst]) / static_cast<double>(count_);
    return {{.value = std::sqrt(2 * squared),
             .tails = {log_worst_of(cells_ / 2.0, log_tail(squared))},
             .finding =
                 fmt::format("modulo {}, {}{} is uneven, as when a generator only adds and rotates",
                             modulus_, sum_text(worst), words_.explanation()),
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
  std::string sum_text(std::size_t factors) const {
    std::vector<int> digits;
    for (; factors > 0; factors /= modulus_)
      digits.insert(digits.begin(), static_cast<int>(factors % modulus_));
    std::string text;
    for (std::size_t lag = 0; lag < digits.size(); ++lag) {
      const int factor =
          digits[lag] -
          (2 * digits[lag] > static_cast<int>(modulus_) ? static_cast<int>(modulus_) : 0);
      if (factor == 0) continue;
      text += lag == 0 ? (factor < 0 ? "-" : "") : (factor < 0 ? " - " : " + ");
      if (std::abs(factor) > 1) text += fmt::format("{}*", std::abs(factor));
      text += lag == 0 ? "x[n]" : fmt::format("x[n+{}]", lag);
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
