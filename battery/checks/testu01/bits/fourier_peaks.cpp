#include <fmt/format.h>

#include <cmath>

#include "battery/checks/nist/fourier.hpp"
#include "battery/checks/testu01/bits/bit_checks.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/second_level.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery::testu01 {
namespace {

class FourierPeaks final : public BitStringCheck {
 public:
  FourierPeaks(const engines::Domain& domain, const Parameters& parameters)
      : BitStringCheck(domain, parameters, {"z"}, power_of_two_words(parameters)),
        length_(std::size_t{1} << parameters.integer("log2_length")),
        frequencies_(static_cast<double>(length_) / 2) {}

 private:
  void add_string(PackedBits& bits) override {
    std::vector<nist::Complex> values(length_);
    for (std::size_t at = 0; at < length_; ++at)
      values[at] = nist::Complex{bits.at(at) >> 63 != 0 ? 1.0 : -1.0, 0};
    nist::FourierTransform(length_).apply(values);
    const double threshold = std::log(20) * static_cast<double>(length_);
    double low = 0;
    for (const nist::Complex& value : std::span(values).first(length_ / 2)) {
      low += value[0] * value[0] + value[1] * value[1] < threshold ? 1 : 0;
    }
    const double expected = 0.95 * (frequencies_ + 1);
    scores_.add((low - expected) / std::sqrt(0.05 * expected));
    excess_ += low - 0.95 * frequencies_;
  }

  // The powers have a fixed sum (Parseval), which takes (0.05 ln 20)^2 from the variance 0.95 *
  // 0.05 of each one's indicator.
  std::vector<Statistic> results() const override {
    const double terms = frequencies_ * replications();
    const double z = excess_ / std::sqrt(terms * (0.95 * 0.05 - std::pow(0.05 * std::log(20), 2)));
    Statistic statistic =
        scores_.result(sum_tails(z, terms / 20),
                       say("the spectrum of the bits has too {} peaks", z > 0 ? "few" : "many"));
    note_correction(statistic, std::exp(log_normal_tail(z)),
                    "the variance is 0.53 of what TestU01 takes");
    return {statistic};
  }

  std::size_t length_;
  double frequencies_;
  double excess_ = 0;
  NormalScores scores_;
};

}  // namespace

CheckType fourier_peaks_type() {
  return {
      .name = "testu01-fourier-1",
      .summary = "Does the spectrum have the right number of peaks? TestU01's sspectral_Fourier1.",
      .definition =
          "Among the lower half of the Fourier coefficients of 2^k bits, how many lie below the "
          "level that 95% should, standardised.",
      .accuracy =
          "The reported p-value takes the coefficients to be independent. The verdict allows for "
          "their fixed sum of squares.",
      .concerns = "Signal processing, dither and simulated noise.",
      .references = kGuide,
      .parameters = power_of_two_parameters(16, 8, 20),
      .make = make_check<FourierPeaks>};
}

}  // namespace rngaudit::battery::testu01
