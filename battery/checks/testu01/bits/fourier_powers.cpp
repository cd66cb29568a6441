#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "battery/checks/testu01/anderson_darling.hpp"
#include "battery/checks/testu01/bits/bit_checks.hpp"
#include "battery/checks/testu01/kernels/power_spectrum.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/second_level.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// Threads share the parts of a batch. Their number is fixed, so that the rounding is too.
constexpr std::size_t kSpectrumParts = 4;

double distance_from_normal(std::vector<double> scores) {
  for (double& score : scores) score = std::erfc(-score / std::numbers::sqrt2) / 2;
  std::ranges::sort(scores);
  return anderson_darling(scores);
}

class FourierPowers final : public GroupedCheck {
 public:
  // TestU01 reads one word more than a sequence fills.
  FourierPowers(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(
            domain, parameters, {"anderson-darling"},
            (std::size_t{1} << parameters.integer("log2_length")) / bits_per_word(parameters) + 1,
            kSpectrumParts * PowerSpectrum::kTogether),
        field_(field_of(parameters)),
        log2_length_(parameters.small_integer("log2_length")) {
    require_cells(std::uint64_t{1} << field_.bits);
  }

 private:
  void add_groups(Words words) override {
    if (parts_.empty()) parts_.assign(kSpectrumParts, PowerSpectrum(log2_length_));
    const std::size_t step = PowerSpectrum::kTogether * group_size();
    workers().for_each_index(kSpectrumParts, [&](std::size_t part) {
      PackedBits bits;
      for (std::size_t first = part * step; first < words.size(); first += kSpectrumParts * step) {
        const Words some = words.subspan(first, std::min(step, words.size() - first));
        bits.clear();
        bits.append(some, field_);
        parts_[part].add(bits, group_size() * field_.bits, some.size() / group_size());
      }
    });
  }

  void end_replication() override {
    const double length = std::ldexp(1, log2_length_);
    const auto sequences = static_cast<double>(samples());
    const double variance = (1 - 2 / length) / sequences;
    std::vector<double> published, corrected;
    for (std::size_t frequency = 1; frequency <= std::size_t{1} << (log2_length_ - 2);
         ++frequency) {
      double power = 0;
      for (const PowerSpectrum& part : parts_)
        power += part.power(frequency) / (length * sequences);
      published.push_back((power - 1) / std::sqrt(variance));
      // A mean power is a gamma variable, whose cube root is nearly normal (Wilson and Hilferty).
      corrected.push_back((std::cbrt(power) - 1 + variance / 9) * 3 / std::sqrt(variance));
    }
    // These are half of the powers, and all have a fixed sum (Parseval). That halves the variance
    // of their mean and changes nothing else, so stretching the mean makes them independent.
    const double mean = std::accumulate(published.begin(), published.end(), 0.0) / (length / 4);
    for (double& score : corrected) score += (std::numbers::sqrt2 - 1) * mean;
    distance_ = distance_from_normal(published);
    p_values_.push_back(published_anderson_darling_p(published.size(), distance_));
    corrected_ = distance_from_normal(corrected);
    tails_.push_back(anderson_darling_tails(corrected.size(), corrected_));
    parts_.clear();
  }

  std::vector<Statistic> results() const override {
    const Tails tails = combine_tails(tails_);
    Statistic statistic{
        .value = distance_,
        .tails = tails,
        .finding = misfit(
            say("the powers at the frequencies of {} bits", disclosed(1 << log2_length_)), tails),
        .published_p = replications() == 1 ? p_values_[0] : second_level_p(p_values_)};
    if (replications() == 1) {
      note_correction(
          statistic, published_anderson_darling_p(std::size_t{1} << (log2_length_ - 2), corrected_),
          "TestU01 takes the powers to be independent and normal");
    }
    return {statistic};
  }

  Field field_;
  int log2_length_;
  std::vector<PowerSpectrum> parts_;
  double distance_ = 0;  // A^2 of the last replication, as TestU01 has it and corrected.
  double corrected_ = 0;
  std::vector<double> p_values_;
  std::vector<Tails> tails_;
};

}  // namespace

CheckType fourier_powers_type() {
  return {
      .name = "testu01-fourier-3",
      .summary = "Is the spectrum flat? TestU01's sspectral_Fourier3.",
      .definition =
          "The powers at the lowest 2^k / 4 frequencies are summed over `samples` sequences of 2^k "
          "bits (TestU01's N). The statistic is the Anderson-Darling distance of those sums from "
          "the normal distribution.",
      .accuracy =
          "The reported p-value takes the sums to be independent and normal. The verdict allows "
          "for their skew and for their fixed total.",
      .concerns = "Signal processing, dither and simulated noise.",
      .references = kGuide,
      .parameters = with_common_parameters(
          1000, 0,
          {bits_parameter(30),
           {"log2_length", std::int64_t{14}, "A sequence has 2 to this power bits (k).", 5, 18}}),
      .make = make_check<FourierPowers>};
}

}  // namespace rngaudit::battery::testu01
