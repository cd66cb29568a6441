#include "input/values/strays.hpp"

#include <algorithm>
#include <cmath>

#include "input/values/integer_range.hpp"

namespace rngaudit::input {
namespace {

// Each stray is a look, and a sound source has about one for each sample's worth of values.
constexpr double kLogLeastChance = -40;
constexpr std::size_t kLatestStrays = 64;
constexpr std::size_t kMostStrayValues = 4096;

// Chernoff's bound on the log of the chance that a binomial with this mean reaches `count`.
double log_chance_of_reaching(double count, double mean) {
  return count <= mean ? 0 : count - mean - count * std::log(count / mean);
}

}  // namespace

Strays::Strays(const engines::Domain& domain, std::size_t sample_size)
    : domain_(domain),
      sample_size_(static_cast<double>(sample_size)),
      margin_(range_margin(domain, sample_size)) {}

bool Strays::is_near(Int128 value) const {
  return value >= domain_.low - margin_ && value <= domain_.low + domain_.max + margin_;
}

bool Strays::add(Int128 value, std::uint64_t kept) {
  const std::uint64_t read = kept + ++count_;
  latest_.push_front(read);
  if (latest_.size() > kLatestStrays) latest_.pop_back();
  if (repeats_.size() == kMostStrayValues) repeats_.clear();
  // The true range is no smaller than the inferred one, which bounds the chance of each value.
  const double log_chance_of_repeats =
      std::log(2 * static_cast<double>(margin_)) +
      log_chance_of_reaching(static_cast<double>(++repeats_[value]),
                             static_cast<double>(read) / static_cast<double>(domain_.size()));
  return log_chance_of_repeats > kLogLeastChance && !are_too_many(read) && !are_too_close();
}

// With k strays, the sample has missed the j least and the k - j greatest of all values, for one of
// k + 1 values of j. Whatever the distribution, each value is equally likely to be in the sample.
bool Strays::are_too_many(std::uint64_t read) const {
  const auto count = static_cast<double>(count_);
  const double log_miss = std::log1p(-sample_size_ / static_cast<double>(read));
  return std::log1p(count) + count * log_miss < kLogLeastChance;
}

// The sample leaves more than 44 / size of the true range uncovered with a chance of about e^-40.
bool Strays::are_too_close() const {
  const double rate = 44 / sample_size_;
  for (std::size_t earlier = 1; earlier < latest_.size(); ++earlier) {
    const auto span = static_cast<double>(latest_.front() - latest_[earlier]);
    if (log_chance_of_reaching(static_cast<double>(earlier), span * rate) < kLogLeastChance) {
      return true;
    }
  }
  return false;
}

}  // namespace rngaudit::input
