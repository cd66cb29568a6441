#pragma once

#include <cstdint>
#include <optional>

namespace rngaudit::battery::nist {

// One tail of one statistic over many sequences. A flaw may show in a single sequence, a little in
// each, or only in their sum, so the p-value is the least of three, paid for by Bonferroni's bound.
class Evidence {
 public:
  struct Summary {
    double log_p = 0;
    std::optional<std::uint64_t> sequence;  // Set when this one alone is the strongest evidence.
  };

  void add(std::uint64_t sequence, double log_p);

  // `log_pooled` is the tail of all the sequences as one, where the test has such a thing.
  Summary summary(std::optional<double> log_pooled) const;

 private:
  double count_ = 0;
  double log_product_ = 0;
  double log_least_ = 0;
  std::uint64_t worst_sequence_ = 0;
};

}  // namespace rngaudit::battery::nist
