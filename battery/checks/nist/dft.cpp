#include <algorithm>
#include <array>
#include <cmath>

#include "battery/checks/nist/fourier.hpp"
#include "battery/checks/nist/registry.hpp"
#include "battery/checks/nist/sequence_check.hpp"

namespace rngaudit::battery::nist {
namespace {

constexpr double kPeakThreshold = 2.995732274;  // ln 20: one peak in twenty is higher.

// The longest sequences whose transform fits in about 3 GB.
constexpr std::size_t kLongestSmooth = 100'000'000;
constexpr std::size_t kLongestOther = 20'000'000;

class Dft final : public SequenceCheck {
 public:
  Dft(const engines::Domain& domain, const Parameters& parameters)
      : SequenceCheck(domain, parameters) {
    add_statistic("peaks", "the number of high peaks in the spectrum");
    require_length(1000);
    if (length() > (is_smooth(length()) && is_paired() ? kLongestSmooth : kLongestOther)) {
      skip("would take too much memory: use sequence_bits=100000000, or at most 20000000");
    }
  }

 private:
  std::vector<Outcome> examine(const BitString& sequence) override {
    const auto bits = static_cast<double>(length());
    const double low = count_low_peaks(sequence);
    const double z = (low - 0.95 * bits / 2) / std::sqrt(bits * 0.95 * 0.05 / 4);
    return {{z, normal_p(z), tails(low, 1), {low}}};
  }

  std::optional<Tails> pooled(std::span<const double> sums, double sequences) const override {
    return tails(sums[0], sequences);
  }

  Tails tails(double low, double sequences) const {
    // The powers have a fixed sum, which takes away the variance that their sum would explain.
    constexpr double kVariance = 0.95 * 0.05 - 0.05 * 0.05 * kPeakThreshold * kPeakThreshold;
    // Bits are not normal, and the first peak is real: the mean is off by less than this.
    constexpr double kMeanError = 0.1;
    const double peaks = sequences * std::floor(static_cast<double>(length()) / 2);
    const double distance = std::abs(low - 0.95 * peaks) - kMeanError * sequences;
    return count_tails(std::max(0.0, distance), kVariance * peaks);
  }

  // Two bits make one complex number, which halves the transform.
  bool is_paired() const { return length() % 2 == 0; }

  void fill_values(const BitString& sequence) {
    constexpr std::array kPairs{Complex{-1, -1}, Complex{-1, 1}, Complex{1, -1}, Complex{1, 1}};
    constexpr std::array kSingles{Complex{-1, 0}, Complex{-1, 0}, Complex{1, 0}, Complex{1, 0}};
    const auto& points = is_paired() ? kPairs : kSingles;
    const int width = is_paired() ? 2 : 1;
    for (std::size_t first = 0; first < values_.size(); first += 32) {
      std::uint64_t bits = sequence.window(first * width);
      for (Complex& value :
           std::span(values_).subspan(first, std::min<std::size_t>(32, values_.size() - first))) {
        value = points[bits >> 62];
        bits <<= width;
      }
    }
  }

  double count_low_peaks(const BitString& sequence) {
    const std::size_t half = length() / 2;
    if (!transform_) {
      values_.resize(is_paired() ? half : length());
      transform_.emplace(values_.size());
      if (is_paired()) roots_ = roots_of_unity(length(), half);
    }
    fill_values(sequence);
    transform_->apply(values_);

    const double threshold = kPeakThreshold * static_cast<double>(length());
    std::size_t low = 0;
    for (std::size_t k = 0; k < half; ++k) {
      const Complex peak = is_paired() ? unpaired(k) : values_[k];
      low += peak[0] * peak[0] + peak[1] * peak[1] < threshold ? 1 : 0;
    }
    return static_cast<double>(low);
  }

  // Separates the transforms of the even and the odd bits, and joins them as one more pass would.
  Complex unpaired(std::size_t k) const {
    const Complex mirror = conjugate(values_[k == 0 ? 0 : values_.size() - k]);
    const Complex odd = times(values_[k] - mirror, roots_[k]);
    return (values_[k] + mirror + times_minus_i(odd)) * 0.5;
  }

  std::optional<FourierTransform> transform_;
  std::vector<Complex> values_;
  std::vector<Complex> roots_;
};

}  // namespace

CheckType dft_type() {
  return standard_test(
      "2.6", {.name = "nist-dft",
              .summary = "Do the bits hold a rhythm?",
              .definition = "The number of Fourier coefficients below the height that 95% should "
                            "stay under, in the standard's standard deviations.",
              .accuracy = "Its variance is 5% too small. The verdict uses the limiting variance, "
                          "n 0.95 0.05 / 3.79, and a Poisson count's skew.",
              .make = make_check<Dft>});
}

}  // namespace rngaudit::battery::nist
