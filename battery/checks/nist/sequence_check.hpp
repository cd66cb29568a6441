#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "battery/check.hpp"
#include "battery/checks/nist/evidence.hpp"
#include "battery/checks/nist/final_analysis.hpp"
#include "battery/checks/nist/outcome.hpp"
#include "battery/checks/nist/sequence_reader.hpp"

namespace rngaudit::battery::nist {

// What all tests of SP 800-22 share: each examines one sequence at a time, and reports either that
// sequence or the final analysis of many.
class SequenceCheck : public Check {
 public:
  void consume(const Block& block) final;
  std::vector<Statistic> evaluate() final;
  bool finished() const final;
  std::uint64_t values_missing() const final;

 protected:
  SequenceCheck(const engines::Domain& domain, const Parameters& parameters);

  // For constructors. `subject` is what the statistic measures, in the singular.
  void add_statistic(std::string name, Text subject, bool leaves_out_zeros = false);
  void require_length(std::uint64_t bits);
  void skip(Text reason) { skip_reason_ = std::move(reason); }

  // One outcome for each statistic, in order.
  virtual std::vector<Outcome> examine(const BitString& sequence) = 0;

  // The tails of `sequences` sequences as one, from the totals of their outcomes' sums.
  virtual std::optional<Tails> pooled(std::span<const double> /*sums*/,
                                      double /*sequences*/) const {
    return {};
  }

  std::size_t length() const { return length_; }

 private:
  struct Measure {
    std::string name;
    Text subject;
    FinalAnalysis analysis;
    Outcome last;
    std::uint64_t applied = 0;  // To how many sequences.
    std::vector<double> sums;
    Evidence far;
    Evidence near;
    bool has_left = false;
  };

  void record(Measure& measure, Outcome outcome) const;
  Statistic summarise(const Measure& measure) const;

  SequenceReader reader_;
  std::size_t length_;
  std::uint64_t wanted_;  // 0 for as many as there are.
  std::uint64_t sequences_ = 0;
  std::vector<Measure> measures_;
  Text skip_reason_;
};

// Completes a test's documentation and parameters with what all of them share.
CheckType standard_test(const std::string& section, CheckType type);

}  // namespace rngaudit::battery::nist
