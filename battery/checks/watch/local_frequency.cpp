#include <fmt/format.h>

#include <cmath>

#include "battery/checks/findings.hpp"
#include "battery/checks/watch/window_ladder.hpp"
#include "battery/mergeable_check.hpp"
#include "battery/views/fraction.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

// Counts of independent symbols with known chances. Their statistic is D, the sum over the k
// symbols of x ln(x / mean): half of the G statistic. Chi-square would not serve, since a window
// has few symbols to a cell and the tail is needed near 1e-20. But however many were drawn, the
// moment generating function of D is at most that of a gamma variable of shape k - 1 (Agrawal,
// 2020). Chernoff's method then gives, for D > k - 1, the bound exp(k - 1 - D) (D / (k - 1))^(k -
// 1).
class Symbols {
 public:
  explicit Symbols(std::vector<double> chances) : chances_(std::move(chances)) {
    chances_.resize((chances_.size() + 31) / 32 * 32);
    for (const double chance : chances_) {
      rough_chances_.push_back(static_cast<float>(chance));
      inverses_.push_back(chance > 0 ? static_cast<float>(1 / chance) : 0);
      shape_ += chance > 0 ? 1 : 0;
    }
    least_telling_ = static_cast<float>(shape_ + 4 * std::sqrt(2 * shape_));
  }

  std::size_t size() const { return chances_.size(); }
  double chance(std::size_t symbol) const { return chances_[symbol]; }
  std::uint64_t symbols() const { return static_cast<std::uint64_t>(shape_) + 1; }

  // D is never above Pearson's statistic, which costs no logarithms.
  double log_p(const std::uint32_t* after, const std::uint32_t* before, std::size_t items) const {
    const auto count = static_cast<float>(items);
    if (pearson_of_difference(after, before, rough_chances_, inverses_.data(), count) <
        least_telling_ * count)
      return 0;
    return log_p_of([&](std::size_t at) { return after[at] - before[at]; }, items);
  }

  double log_p(std::span<const std::uint64_t> counts, std::uint64_t items) const {
    double pearson = 0;
    for (std::size_t at = 0; at < size(); ++at) {
      const double excess = static_cast<double>(static_cast<std::int64_t>(counts[at])) -
                            static_cast<double>(items) * chances_[at];
      pearson += excess * excess * inverses_[at];
    }
    if (pearson < least_telling_ * static_cast<double>(items)) return 0;
    return log_p_of([&](std::size_t at) { return counts[at]; }, items);
  }

  // The most surprising symbol and the number of symbols that came, as the digits of one number to
  // the base 1,024; the count of the former; and the number of items.
  std::array<std::uint64_t, 3> details(std::span<const std::uint64_t> counts,
                                       std::uint64_t items) const {
    std::size_t worst = 0, seen = 0;
    double largest = -1;
    for (std::size_t at = 0; at < size(); ++at) {
      const double surprise = deviance_of(counts[at], at, items);
      if (surprise > largest) largest = surprise, worst = at;
      seen += counts[at] > 0 ? 1 : 0;
    }
    return {1024 * worst + seen, counts[worst], items};
  }

 private:
  double deviance_of(std::uint64_t count, std::size_t symbol, std::uint64_t items) const {
    const double mean = static_cast<double>(items) * chances_[symbol];
    return mean > 0 ? deviance(static_cast<double>(count), mean) : 0;
  }

  template <class CountOf>
  double log_p_of(const CountOf& count_of_symbol, std::uint64_t items) const {
    double sum = 0;
    for (std::size_t at = 0; at < size(); ++at) sum += deviance_of(count_of_symbol(at), at, items);
    return sum > shape_ ? shape_ - sum + shape_ * std::log(sum / shape_) : 0;
  }

  std::vector<double> chances_;
  std::vector<float> rough_chances_;
  std::vector<float> inverses_;
  double shape_ = -1;
  float least_telling_ = 0;
};

class LocalFrequency : public MergeableCheckOf<LocalFrequency> {
 public:
  LocalFrequency(const engines::Domain& domain, const Parameters&)
      : domain_(domain),
        reads_bytes_(fills_its_bytes(domain) || domain.bits() <= 8),
        windows_(Symbols(symbol_chances())) {}

  void consume(const Block& block) override {
    const Bytes symbols = reads_bytes_ ? block.bytes() : leading_bytes(block);
    const std::size_t cell = std::max<std::size_t>(256, 8 * windows_.law().size());
    windows_.add(block, symbols.size(), cell, is_later(),
                 [&](std::size_t begin, std::size_t end, std::uint32_t* sums) {
                   count_bytes(symbols.subspan(begin, end - begin), sums);
                 });
    values_ += block.size();
  }

  void merge_with(LocalFrequency& next) {
    windows_.append(next.windows_);
    values_ += next.values_;
  }

  std::vector<Statistic> evaluate() override {
    if (values_ < 64) return {Statistic::skipped("", needs(64, values_))};
    const auto worst = windows_.worst();
    if (worst.sighting.log_p == 0) return {Statistic{}};
    const Text extent =
        worst.where ? say("for {} values, ", count_text(worst.sighting.length())) : "";
    return {{.value = disclosed(static_cast<double>(worst.sighting.details[1])),
             .tails = {worst.log_p},
             .finding = extent + finding(worst.sighting) + worst.others,
             .where = worst.where,
             .plainness = worst.where ? kUnevenStretch : 0}};
  }

 private:
  bool has_several_bytes() const { return reads_bytes_ && domain_.bits() > 8; }

  std::vector<double> symbol_chances() const {
    if (!reads_bytes_) return cell_probabilities(domain_, 8);
    const std::size_t symbols = has_several_bytes() ? 256 : domain_.max + 1;
    return std::vector<double>(symbols, 1 / static_cast<double>(symbols));
  }

  Bytes leading_bytes(const Block& block) {
    leading_.resize(block.size());
    std::ranges::transform(block.fractions(), leading_.begin(), [](std::uint32_t fraction) {
      return static_cast<std::byte>(fraction >> 24);
    });
    return leading_;
  }

  Text finding(const Sighting& sighting) const {
    const auto [both, count, items] = sighting.details;
    const std::uint64_t symbol = both / 1024, seen = both % 1024, all = windows_.law().symbols();
    const char* const noun = has_several_bytes() ? "bytes"
                             : reads_bytes_      ? "values"
                                                 : "parts of the range";
    if (seen <= all / 8 * 7)
      return say("only {} of the {} {} occur", disclosed(seen), disclosed(all), noun);
    const std::string name = has_several_bytes() ? fmt::format("{:#04x}", symbol)
                             : reads_bytes_      ? value_text(domain_, symbol)
                                                 : cells_text(domain_, 8, symbol, symbol + 1);
    const double rate = static_cast<double>(count) / static_cast<double>(items),
                 ideal = windows_.law().chance(symbol);
    return say("the {} are uneven: {} is {} of them, not {}",
               has_several_bytes() ? "bytes" : "values", Text(name).or_else("one kind"),
               percent_text(rate, ideal), percent_text(ideal, rate));
  }

  engines::Domain domain_;
  bool reads_bytes_;
  WindowLadder<Symbols> windows_;
  std::vector<std::byte> leading_;
  std::uint64_t values_ = 0;
};

}  // namespace

CheckType local_frequency_check() {
  return {
      .name = "local-frequency",
      .summary =
          "Is there a stretch, short or long, in which some bytes come more often than others?",
      .definition =
          "It counts every byte, in windows that double in size from 2 KiB up to the whole "
          "stream. In a range of at most 256 it counts the values, from 256 of them on; in any "
          "other that does not fill its bytes, the 256 equal parts of the range. The p-value "
          "rests on the G statistic of the most uneven window, and the statistic that is shown is "
          "the most surprising count there.",
      .accuracy =
          "Agrawal's bound on the G statistic of a multinomial, which holds at any depth and "
          "however few values a window has, with a union bound over the windows. It asks about "
          "twice the evidence that chi-square would.",
      .concerns =
          "Everyone: for that stretch the source gives something else than random values, such as "
          "text.",
      .references =
          "Agrawal, Finite-sample concentration of the multinomial in relative entropy, 2020.",
      .make = make_check<LocalFrequency>};
}

}  // namespace rngaudit::battery
