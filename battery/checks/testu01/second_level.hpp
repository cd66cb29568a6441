#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "battery/stats/statistic.hpp"

namespace rngaudit::battery::testu01 {

// The p-value that TestU01 gives a discrete statistic.
double discrete_p_value(double at_most, double at_least);
double discrete_p_value(const Tails& tails);

void append_sentence(Text& text, const Text& sentence);

// Records what the p-value is without an error of TestU01, which `reason` names, and notes it.
void note_correction(Statistic& statistic, double p_value, const Text& reason);

// TestU01's second-level tests of whether the replications' p-values are uniform, as a sentence.
// Empty for one replication.
Text second_level_note(std::vector<double> p_values);

// The p-value of their Anderson-Darling test alone. Requires at least two.
double second_level_p(std::vector<double> p_values);

// Fisher's combination of independent tails, which leaves a single one as it is.
Tails combine_tails(std::span<const Tails> tails);

// The normal tails of a standardised sum of `terms` light-tailed terms, widened as in Bernstein's
// inequality so that they also hold far out when the terms are few.
Tails sum_tails(double z, double terms);

// Statistics of the replications that TestU01 takes to be standard normal.
class NormalScores {
 public:
  void add(double z) { scores_.push_back(z); }
  // Their sum, standardised.
  double total() const;
  // With TestU01's p-value of the sum. The caller gives the tails and the finding.
  Statistic result(const Tails& tails, Text finding) const;

 private:
  std::vector<double> scores_;
};

// The same, for chi-square statistics with `degrees` degrees of freedom each.
class ChiSquareScores {
 public:
  explicit ChiSquareScores(double degrees) : degrees_(degrees) {}

  void add(double chi_square) { scores_.push_back(chi_square); }
  double total() const;
  double total_degrees() const { return degrees_ * static_cast<double>(scores_.size()); }
  std::vector<double> p_values() const;
  Statistic result(const Tails& tails, Text finding) const;

 private:
  double degrees_;
  std::vector<double> scores_;
};

// The finding of a test of fit: too poor, or with a low tail too good. `subject` is a plural.
Text misfit(const Text& subject, const Tails& tails);

}  // namespace rngaudit::battery::testu01
