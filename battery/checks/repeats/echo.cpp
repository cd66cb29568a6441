#include <algorithm>
#include <utility>

#include "battery/check.hpp"
#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery {
namespace {

// In a narrow range, single values that are copied from a fixed lag leave no whole word or stretch
// the same, and so escape `equal-values` and `repeats`.
class Echo final : public Check {
 public:
  Echo(const engines::Domain& domain, const Parameters& parameters)
      : chance_(1 / static_cast<double>(domain.size())), max_lag_(parameters.integer("max_lag")) {}

  bool wants(const Block&) const override { return values_.size() < wanted(); }

  void consume(const Block& block) override {
    const auto more = block.values().first(std::min(block.size(), wanted() - values_.size()));
    values_.insert(values_.end(), more.begin(), more.end());
  }

  void end_of_stream() override { has_ended_ = true; }
  bool finished() const override { return confirmed_ == wanted(); }

  std::vector<Statistic> evaluate() override {
    const std::size_t least = has_ended_ ? kLeastValues : 2 * (max_lag_ + kComparisons);
    if (values_.size() < least) return {Statistic::skipped("", needs(least, values_.size()))};
    if (lag_ == 0) search(std::min(max_lag_ + kComparisons, values_.size() / 2));
    confirmed_ = values_.size();
    const std::size_t fresh = confirmed_ - seen_;
    std::uint64_t hits = 0;
    for (std::size_t at = seen_; at < confirmed_; ++at) hits += values_[at] == values_[at - lag_];
    return {{.value = disclosed(static_cast<double>(hits)),
             .tails = {binomial_tails(fresh, chance_, hits).log_right},
             .finding = say(
                 "values are copied: among {}, x[n] = x[n-{}] was seen {}", count_text(fresh),
                 disclosed(lag_),
                 times_against(static_cast<double>(hits), chance_ * static_cast<double>(fresh)))}};
  }

 private:
  static constexpr std::size_t kLeastValues = 64;
  static constexpr std::size_t kComparisons = 8192;  // For each lag, in the search.
  static constexpr std::size_t kFreshValues = 65536;

  std::size_t wanted() const { return max_lag_ + kComparisons + kFreshValues; }

  // It compares a hash of 8 bits, which keeps the values of a small range apart.
  void search(std::size_t seen) {
    seen_ = seen;
    std::vector<std::uint8_t> hashes(seen);
    std::transform(values_.begin(), values_.begin() + std::ssize(hashes), hashes.begin(),
                   [](std::uint64_t value) { return static_cast<std::uint8_t>(value % 257); });
    const std::size_t reach = std::min(max_lag_, seen / 2);
    std::size_t most = 0;
    for (std::size_t lag = 1; lag <= reach; ++lag) {
      const std::size_t equal = count_equal(&hashes[reach], &hashes[reach - lag], seen - reach);
      if (lag_ == 0 || equal > most) lag_ = lag, most = equal;
    }
  }

  // In pieces whose count fits a byte, which lets the compiler use whole vectors.
  static std::size_t count_equal(const std::uint8_t* one, const std::uint8_t* other,
                                 std::size_t count) {
    constexpr std::size_t kPiece = 240;
    std::size_t equal = 0;
    for (std::size_t start = 0; start + kPiece <= count; start += kPiece) {
      std::uint8_t in_piece = 0;
      for (std::size_t at = start; at < start + kPiece; ++at)
        in_piece = static_cast<std::uint8_t>(in_piece + (one[at] == other[at] ? 1 : 0));
      equal += in_piece;
    }
    for (std::size_t at = count - count % kPiece; at < count; ++at) equal += one[at] == other[at];
    return equal;
  }

  double chance_;
  std::size_t max_lag_;
  std::vector<std::uint64_t> values_;
  bool has_ended_ = false;
  std::size_t seen_ = 0;  // By the search.
  std::size_t lag_ = 0;
  std::size_t confirmed_ = 0;
};

}  // namespace

CheckType echo_check() {
  return {
      .name = "echo",
      .summary = "Is a value too often a copy of the one at some fixed lag before it?",
      .definition =
          "The first values are searched for the lag at which they are most often equal. The "
          "statistic is the number of up to 65,536 fresh values that equal the one at that lag.",
      .accuracy =
          "The search never sees the values that are scored. Each of them hits with a chance "
          "of one in the range, whatever came before, so the count is an exact binomial.",
      .concerns = "Everyone: stale values, as from a buffer that is not wholly refilled.",
      .references = "Friedman, The index of coincidence, 1922.",
      .parameters = {{"max_lag", 4096, "The longest lag", 1, 1 << 16}},
      .make = make_check<Echo>};
}

}  // namespace rngaudit::battery
