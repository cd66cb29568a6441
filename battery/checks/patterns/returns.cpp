#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "battery/checks/own_words.hpp"
#include "battery/checks/patterns/table_search.hpp"
#include "battery/stats/histogram.hpp"
#include "battery/tally/poolable.hpp"

namespace rngaudit::battery {
namespace {

class Returns : public PoolableCheckOf<Returns> {
 public:
  Returns(const engines::Domain& domain, const Parameters& parameters)
      : words_(domain),
        is_high_(parameters.text("byte") == "high"),
        longest_(parameters.small_integer("longest_gap")),
        counts_(longest_ * kGapTables * 256) {}

  void consume(const Block& block) override {
    cut_symbols(words_.of(block), is_high_ ? words_.bits() - 8 : 0, 8, bytes_);
    const std::size_t found = find_returns();
    std::uint32_t* const cells = counts_.open(kGapTables * found);
    const std::uint8_t* const bytes = bytes_.data();
    for (const std::uint32_t ends : std::span(returns_).first(found)) {
      const std::uint32_t gap = ends >> 16, second = ends & 0xffff, first = second - gap;
      std::uint32_t* const tables = cells + (gap - 1) * kGapTables * 256;
      ++tables[bytes[first - 1]];
      ++tables[256 + bytes[first]];
      ++tables[512 + bytes[first + 1]];
      ++tables[768 + bytes[second - 1]];
      ++tables[1024 + bytes[second + 1]];
    }
  }

  auto fields() { return std::tie(counts_); }

  std::vector<Statistic> evaluate() override {
    return TableSearch{.margin = 8.0 / 256,
                       .subject = [this](std::size_t table) { return table_text(table); }}
        .statistics(counts_.counts(), kLeastReturns);
  }

 private:
  static constexpr std::size_t kGapTables = 5;
  static constexpr std::uint64_t kLeastReturns = 2560;
  static_assert(kBlockValues <= 1 << 15, "a place and a gap share 32 bits");

  // Lists each return as its gap, above its place. Both ends have a neighbour on each side.
  std::size_t find_returns() {
    returns_.resize(bytes_.size());
    std::array<std::uint32_t, 256> last_seen;
    last_seen.fill(-static_cast<std::uint32_t>(kBlockValues));
    const std::uint8_t* const bytes = bytes_.data();
    std::uint32_t* next = returns_.data();
    const std::uint32_t longest = longest_;
    const auto count = static_cast<std::uint32_t>(bytes_.size());
#pragma GCC unroll 4
    for (std::uint32_t at = 1; at + 1 < count; ++at) {
      const std::uint32_t gap = at - std::exchange(last_seen[bytes[at]], at);
      *next = gap << 16 | at;
      next += gap <= longest ? 1 : 0;
    }
    return next - returns_.data();
  }

  Text table_text(std::size_t table) const {
    const auto gap = static_cast<std::int64_t>(table / kGapTables + 1);
    const std::array<std::int64_t, kGapTables> offsets = {-1, 0, 1, gap - 1, gap + 1};
    return say("where the {} byte of x[n]{} next comes in {}, that of {}",
               is_high_ ? "high" : "low", words_.explanation_of_x(), words_.layout().word_text(gap),
               words_.layout().word_text(offsets[table % kGapTables]));
  }

  OwnWords words_;
  bool is_high_;
  std::uint32_t longest_;
  Histogram counts_;  // By gap, then by neighbour, then by its byte.
  std::vector<std::uint8_t> bytes_;
  std::vector<std::uint32_t> returns_;
};

}  // namespace

CheckType returns_check() {
  return {
      .name = "returns",
      .summary = "When a byte comes back, do its neighbours tell how long it stayed away?",
      .definition =
          "Takes one byte of each value, at the source's own width. For each gap between a byte "
          "and the next equal one, five tables count the byte itself and those next to either "
          "end. A generator that shuffles a table shows at gaps near the table's size. `cell` is "
          "the z-score of the most surprising count, `parity` that of the most biased exclusive "
          "or of a byte's bits, and `spread` is the largest Pearson's chi-square.",
      .accuracy =
          "Renaming the bytes changes no gap, so each table is uniform. Two of its bytes depend "
          "on each other only where returns with one gap overlap, for which each logarithm of a "
          "p-value is shrunk by 1/32. `cell` and `parity` are binomials, `spread` has the guarded "
          "chi-square tails, and all have a union bound.",
      .concerns = "Anyone who picks among a few hundred items, again and again.",
      .references =
          "Mantin, Predicting and distinguishing attacks on RC4 keystream generator, 2005.",
      .parameters = {{"byte", "low", "The byte of each value to read", 0, 0, {"low", "high"}},
                     {"longest_gap", 32, "The longest gap that is counted", 1, 1024}},
      .make = make_check<Returns>};
}

}  // namespace rngaudit::battery
