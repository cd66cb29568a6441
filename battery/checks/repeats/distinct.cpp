#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "battery/check.hpp"
#include "battery/checks/bit_field.hpp"
#include "battery/checks/findings.hpp"
#include "battery/kernels/scan.hpp"
#include "battery/kernels/shared_sort.hpp"
#include "battery/stats/occupancy.hpp"
#include "battery/views/match_units.hpp"

namespace rngaudit::battery {
namespace {

// Keeps the values whose low bits are clear, and asks for one more clear bit whenever they fill
// the store. Which are kept says nothing of their other bits, so those stay independent.
class Distinct : public Check {
 public:
  Distinct(const engines::Domain& domain, const Parameters& parameters)
      : field_(domain, parameters),
        capacity_(parameters.integer("capacity")),
        uses_values_(MatchUnits(domain).are_values() && parameters.text("field") == "all"),
        size_(uses_values_ ? domain.size() : Uint128{1} << field_.width) {
    if (uses_values_) field_.width = domain.bits();
    is_redundant_ = parameters.text("field") != "all" && field_.width == field_.layout.bits;
  }

  bool finished() const override {
    return is_redundant_ || (kept_.size() > capacity_ && cells() <= 256);
  }

  void consume(const Block& block) override {
    const auto words = uses_values_ ? block.values() : block.words();
    find_clear(words, mask_ << field_.offset, places_);
    for (const std::uint32_t place : places_) kept_.push_back(field_.of(words[place]));
    while (kept_.size() > capacity_ && cells() > 256) {
      mask_ = 2 * mask_ + 1;
      std::erase_if(kept_, [mask = mask_](std::uint64_t value) { return (value & mask) != 0; });
    }
  }

  std::vector<Statistic> evaluate() override {
    if (is_redundant_)
      return {
          Statistic::skipped("", say("needs words of more than {} bits", disclosed(field_.width)))};
    if (kept_.size() < 100)
      return {Statistic::skipped("", uses_values_ ? needs(100, kept_.size())
                                                  : needs_words(field_.layout, 100, kept_.size()))};
    shared_sort(std::span(kept_), Sorter(), workers());
    const std::uint64_t repeats = count_repeats<std::uint64_t>(kept_);
    const double expected = expected_collisions(static_cast<double>(kept_.size()), cells());
    const bool too_few = static_cast<double>(repeats) < expected;
    return {
        {.value = disclosed(static_cast<double>(repeats)),
         .tails = collision_tails(kept_.size(), cells(), repeats),
         .finding = say("{} repeat too {}, as when {}: in a sample, a value came again {}",
                        uses_values_ ? "the values" : field_.text(), too_few ? "seldom" : "often",
                        too_few ? "the state is no wider than the output" : "some can never occur",
                        times_against(static_cast<double>(repeats), expected))}};
  }

 private:
  double cells() const { return static_cast<double>((size_ + mask_) >> std::popcount(mask_)); }

  BitField field_;
  std::size_t capacity_;
  bool uses_values_;
  Uint128 size_;
  bool is_redundant_ = false;
  std::uint64_t mask_ = 0;
  std::vector<std::uint32_t> places_;
  std::vector<std::uint64_t> kept_;
};

}  // namespace

CheckType distinct_check() {
  return {.name = "distinct",
          .summary = "Over the whole stream, do values repeat as often as they should?",
          .definition =
              "It keeps every value from a part of the range, and halves that part whenever its "
              "store is full. The statistic is the number of kept values that had come before. A "
              "generator whose state is no wider than its output has too few, and one that cannot "
              "reach every value has too many.",
          .accuracy =
              "The count is a sum of independent coins (Vatutin and Mikhailov), so a Poisson law "
              "with its exact mean is conservative in both tails.",
          .concerns = "Anyone who draws more values than the square root of the range.",
          .references =
              "Knuth, The Art of Computer Programming, volume 2, section 3.3.2 I. Vatutin and "
              "Mikhailov, Limit theorems for the number of empty cells, 1982.",
          .parameters =
              BitField::with_parameters({{"capacity", 1 << 18, "Values to keep", 1024, 1 << 28}}),
          .make = make_check<Distinct>};
}

}  // namespace rngaudit::battery
