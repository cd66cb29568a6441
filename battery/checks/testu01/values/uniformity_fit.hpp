#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "battery/checks/testu01/kernels/large_array.hpp"
#include "battery/checks/testu01/second_level.hpp"
#include "battery/threads/workers.hpp"

namespace rngaudit::battery::testu01 {

// With fewer numbers the limiting distribution of the Anderson-Darling statistic is not trusted.
inline constexpr std::uint64_t kLeastForFit = 1000;

// The Anderson-Darling test on the many numbers of each replication, which should be uniform.
class UniformityFit {
 public:
  explicit UniformityFit(std::uint64_t samples) : samples_(samples) {}

  void add(std::span<const double> numbers);
  void end_replication(const Workers& workers);

  // For tests whose statistic is the p-value of A^2, so that one near 0 is a poor fit.
  Statistic p_value_result(const Text& subject) const;
  // For those whose statistic is A^2 itself.
  Statistic distance_result(const Text& subject) const;

 private:
  std::vector<double> p_values() const;

  std::uint64_t samples_;
  Keys numbers_;  // In units of 2^-63.
  Keys spare_;
  std::vector<double> distances_;  // A^2 of each replication.
};

inline constexpr const char* kFitAccuracy =
    "A^2 has its limiting distribution, and needs 1,000 samples. The verdict combines the "
    "replications by Fisher's method.";
inline constexpr const char* kFitReference =
    "; Anderson and Darling, A test of goodness of fit, JASA 49, 1954";

}  // namespace rngaudit::battery::testu01
