#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "battery/checks/findings.hpp"
#include "battery/checks/watch/predictable_runs.hpp"
#include "battery/mergeable_check.hpp"
#include "battery/stats/distributions.hpp"
#include "support/phrases.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

// "the low 32 bits", "bit 5", "bits 7, 15 and 23".
Text bits_text(std::uint64_t mask, int bits) {
  const int count = std::popcount(mask), lowest = std::countr_zero(mask);
  if (count == 1) return say("bit {}", disclosed(lowest));
  if (std::countr_one(mask >> lowest) == count) {
    if (lowest > 0 && lowest + count < bits)
      return say("bits {} to {}", disclosed(lowest), disclosed(lowest + count - 1));
    return say("the {} {} bits", lowest == 0 ? "low" : "high", disclosed(count));
  }
  // Between 0 and one other value, the bits that stay the same spell that value.
  const Text general = say("{} of the bits", disclosed(count));
  if (count > 8) return say("the {} bits of the mask {:#x}", count, mask).or_else(general);
  std::vector<std::string> places;
  for (; mask != 0; mask &= mask - 1) places.push_back(std::to_string(std::countr_zero(mask)));
  return say("bits {}", join_words(places)).or_else(general);
}

class Stuck : public MergeableCheckOf<Stuck> {
 public:
  Stuck(const engines::Domain& domain, const Parameters&) : domain_(domain), items_(domain) {}

  void consume(const Block& block) override {
    repeats_.add(worst_repeat(block, domain_), is_later());
    counters_.add(worst_counter(block, domain_), is_later());
    bits_.add(worst_stuck_bits(block, items_), is_later());
    values_ += block.size();
    end_ = block.end();
  }

  void merge_with(Stuck& next) {
    repeats_.append(next.repeats_);
    counters_.append(next.counters_);
    bits_.append(next.bits_);
    values_ += next.values_;
    end_ = next.end_;
  }

  std::vector<Statistic> evaluate() override {
    if (values_ < kLeastValues) {
      const Text reason = needs(kLeastValues, values_);
      return {Statistic::skipped("value", reason), Statistic::skipped("counter", reason),
              Statistic::skipped("bits", reason)};
    }
    return {repeat(), counter(), stuck_bits()};
  }

  // Such a stretch may be cut in two by the end of a block. The longer half, less the 8 bytes that
  // predict the rest, must still fill a word wherever it starts, and be beyond chance.
  std::vector<RuledOut> rules_out(double log_level) const override {
    const double width = static_cast<double>(domain_.bytes_per_value());
    const double beyond_chance =
        (std::log(kRepeatSearches * static_cast<double>(values_)) - log_level) /
        std::log(static_cast<double>(domain_.size()));
    const double length = 2 * (std::floor(std::max(beyond_chance, 16 / width - 1)) + 1 + 8 / width);
    if (values_ != end_ || length > static_cast<double>(values_)) return {};
    return {{.kind = "stuck-stretch",
             .bound = length,
             .text = fmt::format(
                 "one value that comes {} times in a row, anywhere in what was tested", length),
             .larger_is_stronger = false}};
  }

 private:
  static constexpr std::uint64_t kLeastValues = 8;

  bool is_everywhere(const Sightings& sightings) const {
    return sightings.worst().length() == values_;
  }

  Statistic statistic_of(std::string name, const Sightings& sightings, double places, int plainness,
                         const Text& finding) const {
    const Sighting& worst = sightings.worst();
    if (worst.log_p == 0) return {.name = std::move(name)};
    Statistic statistic{
        .name = std::move(name),
        .value = disclosed(static_cast<double>(worst.length())),
        .tails = {log_worst_of(places * static_cast<double>(values_), sightings.log_p())},
        .finding = finding + sightings.others_text(),
        .plainness = plainness};
    if (!is_everywhere(sightings)) statistic.where = Place{worst.first, worst.last};
    return statistic;
  }

  // ", for 8,192 values", unless that is all of them.
  Text extent_text(const Sightings& sightings) const {
    return is_everywhere(sightings) ? ""
                                    : say(" for {} values", count_text(sightings.worst().length()));
  }

  Statistic repeat() const {
    const auto [period, value] = repeats_.worst().kind;
    const Text count = count_text(repeats_.worst().length());
    const Text finding = period != 1
                             ? say("a pattern of {} values repeats{}", disclosed(period),
                                   is_everywhere(repeats_) ? " for ever" : extent_text(repeats_))
                         : is_everywhere(repeats_)
                             ? "every value is " + code_text(domain_, value).or_else("the same")
                             : say("{} comes {} times in a row", code_text(domain_, value), count);
    return statistic_of("value", repeats_, kRepeatSearches,
                        is_everywhere(repeats_) ? kOnlyValue : kStuckValue, finding);
  }

  Statistic counter() const {
    const auto [width, step] = counters_.worst().kind;
    const bool is_own_width = width == domain_.bytes_per_value() || width == 0;
    const std::uint64_t mask = UINT64_MAX >> (64 - (is_own_width ? domain_.bits() : 8 * width));
    const bool falls = step > mask / 2;
    const Text steps = say("{} in steps of {}{}", falls ? "down" : "up",
                           format_count(falls ? (0 - step) & mask : step),
                           is_own_width && domain_.kind == engines::Domain::Kind::kReal
                               ? say(" / {}", domain_.size())
                               : "");
    const Text finding =
        say("{}the values count {}{}",
            is_own_width ? "" : say("read as {}-bit words, ", disclosed(8 * width)),
            steps.or_else("in equal steps"), extent_text(counters_));
    return statistic_of("counter", counters_, 2 * kCounterSearches, kCounter, finding);
  }

  Statistic stuck_bits() const {
    const auto [mask, states] = bits_.worst().kind;
    if (mask == 0) return {.name = "bits"};
    const int count = std::popcount(mask), used = items_.bits() - count;
    const Text low = items_.are_values() ? of_offset_text(domain_) : "";
    Text finding = bits_text(mask, items_.bits()) + low;
    if (!is_everywhere(bits_)) {
      finding += say(" {} not change{}", count == 1 ? "does" : "do", extent_text(bits_));
    } else {
      const Text never = count == 1 ? " never changes" : " never change";
      const bool may_be_padding =
          std::countr_zero(mask) == used && domain_.kind == engines::Domain::Kind::kBits;
      const Text hint = may_be_padding ? narrower_word_hint(used) : "";
      finding +=
          (may_be_padding && states == 0 ? say(" {} always 0{}", count == 1 ? "is" : "are", hint)
                                         : never)
              .or_else(never + hint);
    }
    // A few low bits that never change are a symptom, as of an LCG, and its lattice says more.
    const bool explains = items_.are_values() &&
                          (!is_everywhere(bits_) || count >= 4 || std::countr_zero(mask) == used);
    return statistic_of("bits", bits_, 1, explains ? kStuckBits : 0,
                        finding + items_.explanation());
  }

  engines::Domain domain_;
  FairBits items_;
  Sightings repeats_;
  Sightings counters_;
  Sightings bits_;
  std::uint64_t values_ = 0;
  std::uint64_t end_ = 0;
};

}  // namespace

CheckType stuck_check() {
  return {
      .name = "stuck",
      .summary = "Does the source ever stick, loop over a few values, or count?",
      .definition =
          "It reads every value. `value` is the longest stretch that repeats one value, or a "
          "pattern whose bytes divide 24 or 32. `counter` is the longest that goes on by one "
          "step; whole bytes are also read as words of 32 and 64 bits. `bits` is the longest, of "
          "at least 128 bytes and 32 values, in which some bits do not change.",
      .accuracy =
          "Whatever came before, a perfect value is the predicted one with a chance of one in "
          "the range, so m of them in a row have that chance to the power m. This is exact at "
          "any depth, and a union bound covers the places, lags, widths and sets of bits.",
      .concerns = "Everyone: for that stretch, the values are not random at all.",
      .references = "The repetition count test of NIST SP 800-90B, section 4.4.1.",
      .make = make_check<Stuck>};
}

}  // namespace rngaudit::battery
