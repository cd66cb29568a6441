#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "battery/checks/findings.hpp"
#include "battery/checks/watch/sightings.hpp"
#include "battery/checks/watch/value_census.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/tally/poolable.hpp"
#include "battery/views/fair_bits.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

// How often one value came.
struct ValueCount {
  std::uint64_t value = 0;
  std::uint64_t count = 0;
  std::uint64_t after_itself = 0;
  std::uint64_t first = 0;  // Positions in the stream.
  std::uint64_t last = 0;

  void append(const ValueCount& later) {
    if (later.count == 0) return;
    if (count == 0) first = later.first;
    last = later.last;
    count += later.count;
    after_itself += later.after_itself;
  }
};

// The ends of the range, and 0 and -1 where it has them. Where it is all of a word, those are the
// ends, and the ends of a signed word are watched instead.
std::array<std::uint64_t, 4> special_values(const engines::Domain& domain) {
  const bool holds_zero = domain.low < -1 && -domain.low < domain.max;
  const std::uint64_t middle =
      holds_zero ? static_cast<std::uint64_t>(-domain.low) : domain.max / 2 + 1;
  return {0, domain.max, middle, middle - 1};
}

// The special values of the stream, read at one width.
class SpecialValues {
 public:
  explicit SpecialValues(const engines::Domain& domain)
      : domain_(domain), wanted_(special_values(domain)) {
    for (std::size_t index = 0; index < 4; ++index) totals_[index].value = wanted_[index];
  }

  // Returns the worst burst in the block; its kind is the width and the value.
  Sighting add(const Block& block) {
    const std::size_t width = domain_.bytes_per_value(), items = block.bytes().size() / width;
    items_ += items;
    if (items == 0) return {};
    Sighting burst;
    const std::array<ValueCount, 4> counts = count_in(block, items);
    for (std::size_t index = 0; index < 4; ++index) {
      const ValueCount& here = counts[index];
      totals_[index].append(here);
      if (here.count < 2 || static_cast<double>(here.count) < 2 * expected_in(items)) continue;
      burst.keep_worse({log_p_of(here.count, items),
                        here.first,
                        here.last,
                        {width, here.value},
                        {here.count, here.last - here.first + 1}});
    }
    return burst;
  }

  void append(const SpecialValues& later) {
    for (std::size_t index = 0; index < 4; ++index) totals_[index].append(later.totals_[index]);
    items_ += later.items_;
  }

  void pool_counts(CountArchive& archive) {
    for (ValueCount& total : totals_) archive(total.count, total.after_itself);
    archive(items_);
  }

  const engines::Domain& domain() const { return domain_; }
  std::uint64_t items() const { return items_; }
  const ValueCount& commonest() const {
    return *std::ranges::max_element(totals_, {}, &ValueCount::count);
  }
  double expected_in(std::uint64_t items) const {
    return static_cast<double>(items) / static_cast<double>(domain_.size());
  }
  double log_p_of(std::uint64_t count, std::uint64_t items) const {
    return binomial_tails(items, expected_in(1), count).log_right;
  }

 private:
  std::array<ValueCount, 4> count_in(const Block& block, std::size_t items) const {
    constexpr std::size_t kPieceItems = 1024;
    const std::size_t width = domain_.bytes_per_value();
    const Bytes bytes = block.bytes();
    std::array<ValueCount, 4> counts;
    for (std::size_t start = 0; start < items; start += kPieceItems) {
      const std::size_t end = std::min(items, start + kPieceItems);
      if (!holds_any(bytes.subspan(start * width, (end - start) * width), width, wanted_)) continue;
      for (std::size_t at = start; at < end; ++at) {
        const std::uint64_t value = value_at(bytes, width, at);
        const std::size_t index = std::ranges::find(wanted_, value) - wanted_.begin();
        if (index == 4) continue;
        const std::uint64_t position = position_of(block, at, items);
        counts[index].value = value;
        counts[index].append(
            {value, 1, at > 0 && value_at(bytes, width, at - 1) == value, position, position});
      }
    }
    return counts;
  }

  engines::Domain domain_;
  std::array<std::uint64_t, 4> wanted_;
  std::array<ValueCount, 4> totals_;
  std::uint64_t items_ = 0;
};

class CommonValues : public MergeableCheckOf<CommonValues>, public Poolable {
 public:
  CommonValues(const engines::Domain& domain, const Parameters&)
      : domain_(domain), census_(domain) {
    // In a small range every value is special, and `frequency` counts them all.
    if (domain.bits() > 12) specials_.emplace_back(domain);
    if (fills_its_bytes(domain) && domain.bits() != 32)
      specials_.emplace_back(engines::Domain::of_bits(32));
  }

  void consume(const Block& block) override {
    if (!is_later()) {
      if (blocks_ == 0) first_block_.assign(block.values().begin(), block.values().end());
      census_.add(block.bytes());
    } else if ((blocks_before() + blocks_) * kBlockValues < census_.capacity()) {
      for_census_.insert(for_census_.end(), block.bytes().begin(), block.bytes().end());
    }
    ++blocks_;
    Sighting burst;
    for (SpecialValues& special : specials_) burst.keep_worse(special.add(block));
    bursts_.add(burst, is_later());
    values_ += block.size();
  }

  void merge_with(CommonValues& next) {
    for (std::size_t index = 0; index < specials_.size(); ++index)
      specials_[index].append(next.specials_[index]);
    bursts_.append(next.bursts_);
    census_.add(next.for_census_);
    blocks_ += next.blocks_;
    values_ += next.values_;
  }

  void pool_counts(CountArchive& archive) override {
    for (SpecialValues& special : specials_) special.pool_counts(archive);
    archive(values_);
  }
  bool pools(std::string_view statistic) const override { return statistic == "special"; }

  std::vector<Statistic> evaluate() override {
    Text reason = values_ < kLeastValues ? needs(kLeastValues, values_) : "";
    const Statistic any = reason.empty() ? any_value() : Statistic::skipped("any", reason);
    const Statistic rare = reason.empty() ? rare_value() : Statistic::skipped("rare", reason);
    if (specials_.empty()) reason = "needs a range of more than 4,096 values";
    if (reason.empty()) return {special(), burst(), any, rare};
    return {Statistic::skipped("special", reason), Statistic::skipped("burst", reason), any, rare};
  }

 private:
  static constexpr std::uint64_t kLeastValues = 8;

  // A value that comes in long runs is stuck, which `stuck` says better.
  static bool is_scattered(double count, double after_itself, double rate) {
    return after_itself < count * (1 + rate) / 2;
  }

  // "0 is 10% of the values", or "0xffffffff comes 5 times, where 5e-05 were expected".
  Statistic too_common(std::string name, const engines::Domain& read_as, const ValueCount& value,
                       std::uint64_t items, double log_p) const {
    const auto count = static_cast<double>(value.count);
    const double rate = count / static_cast<double>(items),
                 ideal = 1 / static_cast<double>(read_as.size());
    const Text text = code_text(read_as, value.value), width = width_text(read_as);
    Statistic statistic{.name = std::move(name), .value = disclosed(count), .tails = {log_p}};
    if (value.count == items) {
      statistic.finding = say("{}every value is {}", width, text.or_else("the same"));
    } else if (rate >= 0.01 && ideal < 1e-4) {
      statistic.finding =
          say("{}{} is {:.3g}% of the values", width, text, disclosed(std::min(100 * rate, 99.9)));
    } else if (rate >= 0.01) {
      statistic.finding = say("{}{} is {} of the values, not {}", width, text,
                              percent_text(rate, ideal), percent_text(ideal, rate));
    } else if (read_as.kind == engines::Domain::Kind::kReal && read_as.bits() > 16 &&
               (value.value == 0 || value.value == read_as.max)) {
      // The upper end of an interval is read as its first step, or on a closed grid as its last.
      // A coarse grid, such as that of ranks, has other reasons for a common end.
      statistic.finding = say(
          "an end of the interval, such as exactly 1.0 or 0.0, comes {}. Values may be rounded up "
          "to it, as when 64 bits are divided by 2^64; first drop the bits that do not fit",
          times_against(count, ideal * static_cast<double>(items)));
    } else {
      statistic.finding = say("{}{} comes {}", width, text,
                              times_against(count, ideal * static_cast<double>(items)));
    }
    if (is_scattered(count, static_cast<double>(value.after_itself), rate) && rate > 1.5 * ideal)
      statistic.plainness = kCommonValue;
    return statistic;
  }

  Text width_text(const engines::Domain& read_as) const {
    return read_as == domain_ ? "" : "read as 32-bit words, ";
  }

  double watched() const { return 4 * static_cast<double>(specials_.size()); }

  Statistic special() const {
    const auto log_p = [](const SpecialValues& each) {
      return each.log_p_of(each.commonest().count, each.items());
    };
    // A wide value that comes too often shows in its halves too, but is named as it is.
    const SpecialValues& worst = *std::ranges::min_element(specials_, {}, log_p);
    const SpecialValues& named =
        log_p(specials_.front()) < Sightings::kLogClear ? specials_.front() : worst;
    const ValueCount& value = named.commonest();
    Statistic statistic = too_common("special", named.domain(), value, named.items(),
                                     log_worst_of(watched(), log_p(worst)));
    const bool is_local =
        named.expected_in(named.items()) < 0.01 && value.last - value.first < values_ / 2;
    if (value.count > 0 && is_local) statistic.where = Place{value.first, value.last};
    return statistic;
  }

  Statistic burst() const {
    const Sighting& worst = bursts_.worst();
    if (worst.log_p == 0) return {.name = "burst"};
    const engines::Domain& read_as =
        worst.kind[0] == domain_.bytes_per_value() ? domain_ : specials_.back().domain();
    Statistic statistic{
        .name = "burst",
        .value = disclosed(static_cast<double>(worst.details[0])),
        .tails = {log_worst_of(watched() * static_cast<double>(blocks_), bursts_.log_p())},
        .finding = say("{}{} comes {} times within {} values{}", width_text(read_as),
                       code_text(read_as, worst.kind[1]), count_text(worst.details[0]),
                       count_text(worst.details[1]), bursts_.others_text())};
    const bool is_local =
        worst.length() <= values_ / 2 && (bursts_.flaws() <= 1 || bursts_.flaws() < blocks_ / 2);
    if (is_local) statistic.where = Place{worst.first, worst.last};
    return statistic;
  }

  Text extent_of_census() const {
    if (census_.values() == values_) return "";
    return say("in the first {} values, ", count_text(census_.values()));
  }

  Tails tails_in_census(std::uint64_t count) const {
    return binomial_tails(census_.values(), 1 / static_cast<double>(domain_.size()), count);
  }

  // The census does not know how the value is spread, so the first block stands for the stream.
  bool is_scattered_from_start(const ValueCensus::Count& common) const {
    double count = 0, after_itself = 0;
    for (std::size_t at = 0; at < first_block_.size(); ++at) {
      if (first_block_[at] != common.value) continue;
      ++count;
      after_itself += at > 0 && first_block_[at - 1] == common.value ? 1 : 0;
    }
    const double rate = count / static_cast<double>(first_block_.size());
    return 2 * rate * static_cast<double>(census_.values()) >= static_cast<double>(common.count) &&
           is_scattered(count, after_itself, rate);
  }

  Statistic any_value() {
    const ValueCensus::Extremes& extremes = census_.extremes();
    const auto [value, count] = extremes.commonest;
    Statistic statistic = too_common(
        "any", domain_, {value, count}, census_.values(),
        log_worst_of(static_cast<double>(domain_.size()), tails_in_census(count).log_right));
    statistic.finding = extent_of_census() + statistic.finding;
    // In a short cycle every value comes too often, and none is the cause.
    if (count < 2 * extremes.second_count || !is_scattered_from_start(extremes.commonest))
      statistic.plainness = 0;
    return statistic;
  }

  Statistic rare_value() {
    if (!census_.has_table())
      return Statistic::skipped("rare", "needs a range of at most 1,048,576 values");
    constexpr std::uint64_t kLeastEach = 10;
    const std::uint64_t range = domain_.max + 1;
    if (census_.values() < kLeastEach * range)
      return Statistic::skipped("rare", needs(kLeastEach * range, census_.values()));
    const auto [value, count] = census_.extremes().rarest;
    const double expected = static_cast<double>(census_.values()) / static_cast<double>(range);
    return {.name = "rare",
            .value = disclosed(static_cast<double>(count)),
            .tails = {log_worst_of(static_cast<double>(range),
                                   tails_in_census(count).log_left.value_or(0))},
            .finding = say("{}{} comes {}", extent_of_census(), code_text(domain_, value),
                           times_against(static_cast<double>(count), expected))};
  }

  engines::Domain domain_;
  std::vector<SpecialValues> specials_;
  Sightings bursts_;
  ValueCensus census_;
  std::vector<std::byte> for_census_;  // The values of a later stretch, until it is merged.
  std::vector<std::uint64_t> first_block_;
  std::uint64_t blocks_ = 0;
  std::uint64_t values_ = 0;
};

}  // namespace

CheckType common_values_check() {
  return {
      .name = "common-values",
      .summary = "Does one value, such as an error code, come too often or too seldom?",
      .definition =
          "It counts four special values in all of the stream: the ends of the range, and 0 and "
          "-1 or else the ends of a signed word. Whole bytes are also read as 32-bit words. "
          "`special` is the largest total, and `burst` the largest count in one block of 16,384 "
          "values. `any` and `rare` are the largest and the least count of all single values. They "
          "read the first 2^26 values in a range of up to 2^20. In a wider one, `any` reads the "
          "first 4 MiB.",
      .accuracy =
          "Each count is an exact binomial, with a union bound over the values that are counted, "
          "and for `burst` over the blocks.",
      .concerns = "Everyone: such a value is often an error code that was taken for a result.",
      .references = "The adaptive proportion test of NIST SP 800-90B, section 4.4.2.",
      .make = make_check<CommonValues>};
}

}  // namespace rngaudit::battery
