#include "battery/checks/nist/evidence.hpp"

#include <algorithm>

#include "battery/stats/distributions.hpp"

namespace rngaudit::battery::nist {
namespace {

// Fisher's method adds up the errors of approximate p-values along with the evidence, until any
// error fails a sound source. Discounting the sum forgives a mean error of this much in ln p.
constexpr double kDiscount = 0.9;

}  // namespace

void Evidence::add(std::uint64_t sequence, double log_p) {
  ++count_;
  log_product_ += log_p;
  if (log_p < log_least_) {
    log_least_ = log_p;
    worst_sequence_ = sequence;
  }
}

Evidence::Summary Evidence::summary(std::optional<double> log_pooled) const {
  if (count_ <= 1) return {log_least_};
  const double single = log_worst_of_independent(count_, log_least_);
  const double fisher = gamma_tails(count_, -kDiscount * log_product_).log_right;
  const double spread = std::min(fisher, log_pooled.value_or(0));
  Summary summary{log_worst_of(log_pooled ? 3 : 2, std::min(single, spread))};
  if (single < spread) summary.sequence = worst_sequence_;
  return summary;
}

}  // namespace rngaudit::battery::nist
