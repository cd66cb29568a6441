#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "battery/checks/testu01/bits/bit_checks.hpp"
#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/registry.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// A border of a string is a start that equals its end; its length is the string's less a period.
// Bit b of a set stands for a border of b bits.
using BorderSet = std::uint32_t;

// The number of strings that have at least these borders: each class of tied places is one free
// bit.
double strings_with(BorderSet borders, int length) {
  std::array<int, 32> parent{};
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int place) {
    while (parent[place] != place) place = parent[place];
    return place;
  };
  int classes = length;
  for (int border = 1; border < length; ++border) {
    for (int place = 0; (borders >> border & 1) != 0 && place < border; ++place) {
      const int a = root(place), b = root(place + length - border);
      parent[std::max(a, b)] = std::min(a, b);
      classes -= a != b ? 1 : 0;
    }
  }
  return std::ldexp(1, classes);
}

// How many strings have exactly each set. The shorter borders of a string are those of its longest
// one, so the sets of shorter strings give all candidates (Guibas and Odlyzko, 1981). From the
// strings that have at least a set's borders, those of each larger set are taken away.
std::map<BorderSet, double> border_populations(int length) {
  std::vector<BorderSet> candidates{0};
  std::map<BorderSet, double> populations;
  for (int size = 1; size <= length; ++size) {
    populations.clear();
    for (std::size_t at = candidates.size(); at-- > 0;) {
      const BorderSet set = candidates[at];
      double count = strings_with(set, size);
      for (const auto& larger : populations)
        count -= (larger.first & set) == set ? larger.second : 0;
      if (count > 0) populations[set] = count;
    }
    for (const auto& known : populations) candidates.push_back(known.first | BorderSet{1} << size);
  }
  return populations;
}

class StringPeriods final : public GroupedCheck {
 public:
  StringPeriods(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, parameters, {"periods"}, 1),
        field_(field_of(parameters)),
        counts_(classes(border_populations(field_.bits))) {
    require_cells(std::uint64_t{1} << field_.bits);
  }

 private:
  static constexpr int kTableBits = 16;

  ClassCounts classes(const std::map<BorderSet, double>& populations) {
    std::vector<double> chances;
    for (const auto& each : populations) {
      sets_.push_back(each.first);
      chances.push_back(std::ldexp(each.second, -field_.bits));
    }
    return {chances, samples()};
  }

  std::size_t outcome(BorderSet borders) const {
    return std::ranges::lower_bound(sets_, borders) - sets_.begin();
  }

  // Short strings are counted as they are. Nearly all long ones have only borders of up to 8 bits,
  // which their first and last byte decide, so those two bytes are counted.
  void add_groups(Words words) override {
    const Field field = field_;
    table_.resize(std::size_t{1} << std::min(field.bits, kTableBits));
    std::uint32_t* const table = table_.data();
    if (field.bits <= kTableBits) {
      for (const std::uint32_t word : words) ++table[field.of(word)];
      return;
    }
    borders_.resize(words.size());
    find_borders(words, field, 9, borders_.data());
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (borders_[i] == 0) {
        const std::uint32_t string = field.of(words[i]);
        ++table[string >> (field.bits - 8) << 8 | (string & 255)];
      } else {
        counts_.add(outcome(borders_of(field.of(words[i]), field.bits, 8) | borders_[i]));
      }
    }
  }

  static BorderSet borders_of(std::uint32_t string, int length, int longest) {
    BorderSet borders = 0;
    for (int border = 1; border <= longest; ++border) {
      borders |= string >> (length - border) == string % (1U << border) ? 1U << border : 0;
    }
    return borders;
  }

  void end_replication() override {
    const int length = std::min(field_.bits, kTableBits);
    const int longest = field_.bits > kTableBits ? 8 : length - 1;
    for (std::uint32_t string = 0; string < table_.size(); ++string) {
      if (table_[string] > 0)
        counts_.add(outcome(borders_of(string, length, longest)), table_[string]);
    }
    table_.clear();
    counts_.end_replication();
  }

  std::vector<Statistic> results() const override {
    return {counts_.result(
        say("the ways in which strings of {} bits overlap themselves", disclosed(field_.bits)))};
  }

  Field field_;
  std::vector<BorderSet> sets_;  // Ascending, which is the order in which TestU01 merges them.
  ClassCounts counts_;
  std::vector<std::uint32_t> table_;
  std::vector<BorderSet> borders_;
};

}  // namespace

CheckType string_periods_type() {
  return {
      .name = "testu01-periods",
      .summary =
          "Do short strings overlap themselves as they should? TestU01's sstring_PeriodsInStrings.",
      .definition =
          "Each of n strings of s bits has a set of periods: the shifts at which it matches "
          "itself. The counts of these sets are compared with their exact distribution.",
      .accuracy = kClassAccuracy,
      .concerns = "Pattern matching, and random tests of string algorithms.",
      .references =
          std::string(kGuide) +
          "; Guibas and Odlyzko, Periods in strings, Journal of Combinatorial Theory A 30, 1981",
      .parameters = with_common_parameters(1'000'000, 0, {bits_parameter(30, 2, 31)}),
      .make = make_check<StringPeriods>};
}

}  // namespace rngaudit::battery::testu01
