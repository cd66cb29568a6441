#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>
#include <utility>

#include "battery/checks/bit_field.hpp"
#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/stats/histogram.hpp"
#include "battery/tally/poolable.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

class Gap16 : public MergeableCheckOf<Gap16>, public Poolable {
 public:
  Gap16(const engines::Domain& domain, const Parameters& parameters) : field_(domain, parameters) {
    gaps_.resize(kCells);
  }

  void consume(const Block& block) override {
    const auto stream = field_.stream(block);
    // Positions are kept modulo 2^32. A piece that stayed away so long would long since have
    // failed.
    auto position = static_cast<std::uint32_t>(pieces_);
    last_seen_.resize(1 << 16, position - kLongestGap);
    std::uint32_t* const cells = gaps_.open(4 * stream.size());
    std::uint32_t* const last_seen = last_seen_.data();
    // In three passes, so that no load waits for the address of an earlier store.
    std::array<std::uint32_t, kPiecesAtOnce> buffer;
    for (std::size_t start = 0; start < stream.size(); start += buffer.size() / 4) {
      const auto words = stream.subspan(start, std::min(buffer.size() / 4, stream.size() - start));
      const auto gaps = std::span(buffer).first(4 * words.size());
      std::uint32_t* next = gaps.data();
      for (const std::uint64_t word : words) {
#pragma GCC unroll 4
        for (int shift = 0; shift < 64; shift += 16, ++position) {
          *next++ = position - std::exchange(last_seen[word >> shift & 0xffff], position);
        }
      }
      const std::uint32_t firsts = is_later() ? note_firsts(words, gaps, position) : 0;
      for (std::uint32_t& gap : gaps) gap = cell_of(gap);
      for (const std::uint32_t cell : gaps) ++cells[cell];
      cells[kCells - 1] -= firsts;
    }
    pieces_ += 4 * stream.size();
  }

  void merge_with(Gap16& next) {
    const auto offset = static_cast<std::uint32_t>(pieces_);
    std::uint32_t* const cells = gaps_.open(next.firsts_.size());
    for (const First& first : next.firsts_) {
      const std::uint32_t last = offset + next.last_seen_[first.piece];
      ++cells[cell_of(offset + first.position - std::exchange(last_seen_[first.piece], last))];
    }
    gaps_ += next.gaps_;
    pieces_ += next.pieces_;
  }

  // A short stream has no long gaps, so each adds the expected counts of its own length.
  void pool_counts(CountArchive& archive) override {
    std::uint64_t pieces = archive.is_adding() ? 0 : pieces_;
    archive(gaps_, pieces);
    if (!archive.is_adding()) return;
    ++pooled_streams_[pieces];
    pieces_ = std::max(pieces_, pieces);
  }

  std::vector<Statistic> evaluate() override {
    if (pieces_ < kLeastPieces) {
      const Text reason = needs_words(field_.layout, field_.words_for(16 * kLeastPieces));
      return {Statistic::skipped("fine", reason), Statistic::skipped("coarse", reason),
              Statistic::skipped("spike", reason)};
    }
    const auto counts = gaps_.counts();
    const std::vector<double> expected = expected_counts();
    std::vector<std::uint64_t> coarse_counts(kCoarseCells);
    std::vector<double> coarse_expected(kCoarseCells);
    for (std::uint32_t cell = 1; cell < kCells; ++cell) {
      const int coarse = 31 - std::countl_zero(first_gap(cell));
      coarse_counts[coarse] += counts[cell];
      coarse_expected[coarse] += expected[cell];
    }
    return {fit("fine", counts, expected, first_gap),
            fit("coarse", coarse_counts, coarse_expected,
                [](std::uint32_t cell) { return 1U << cell; }),
            spike(counts, expected)};
  }

 private:
  // Gaps up to kExactGaps have a cell each, and longer ones share a cell by 128s. The last cell
  // holds the longest, and the pieces that had not come before.
  static constexpr std::uint32_t kExactGaps = 1 << 13;
  static constexpr std::uint32_t kLongestGap = 1 << 20;
  static constexpr std::uint32_t kShift = kExactGaps - kExactGaps / 128;
  static constexpr std::uint32_t kCells = kShift + kLongestGap / 128 + 1;
  static constexpr int kCoarseCells = 21;
  static constexpr std::uint64_t kLeastPieces = 4096;
  static constexpr std::size_t kPiecesAtOnce = 1024;

  // Where a later stretch first has a piece, whose gap reaches into the stretch before.
  struct First {
    std::uint32_t position = 0;
    std::uint16_t piece = 0;
  };

  // Returns how many of the pieces of `words`, which end at `end`, had not come before.
  std::uint32_t note_firsts(std::span<const std::uint64_t> words,
                            std::span<const std::uint32_t> gaps, std::uint32_t end) {
    if (firsts_.size() == last_seen_.size()) return 0;
    std::uint32_t all_gaps = 0;
    for (const std::uint32_t gap : gaps) all_gaps |= gap;
    if (all_gaps < kLongestGap) return 0;
    const auto start = static_cast<std::uint32_t>(end - gaps.size());
    std::array<std::uint16_t, kPiecesAtOnce> places;
    std::uint32_t found = 0;
    for (std::uint32_t at = 0; at < gaps.size(); ++at) {
      places[found] = static_cast<std::uint16_t>(at);
      found += gaps[at] == start + at + kLongestGap ? 1 : 0;
    }
    firsts_.reserve(last_seen_.size());
    for (const std::uint16_t at : std::span(places).first(found)) {
      firsts_.push_back({start + at, static_cast<std::uint16_t>(words[at / 4] >> at % 4 * 16)});
    }
    return found;
  }

  static std::uint32_t cell_of(std::uint32_t gap) {
    const auto shared = static_cast<std::int32_t>(kShift + gap / 128);
    return gap < kExactGaps ? gap : std::min(shared, std::int32_t{kCells - 1});
  }
  static std::uint32_t first_gap(std::uint32_t cell) {
    return cell <= kExactGaps ? cell : (cell - kShift) * 128;
  }

  std::vector<double> expected_counts() const {
    if (pooled_streams_.empty()) return expected_among(pieces_);
    std::vector<double> sum(kCells);
    for (const auto& [pieces, streams] : pooled_streams_) {
      const std::vector<double> each = expected_among(pieces);
      for (std::uint32_t cell = 0; cell < kCells; ++cell)
        sum[cell] += static_cast<double>(streams) * each[cell];
    }
    return sum;
  }

  static std::vector<double> expected_among(std::uint64_t pieces) {
    // The expected number of gaps of each length among n pieces. A gap of g can start at n - g
    // places, and does so with chance p q^(g - 1), where p = 2^-16 and q = 1 - p. `from` sums that
    // over all g >= gap, as a geometric series and its derivative.
    const auto n = static_cast<double>(pieces);
    const double log_q = std::log1p(-0x1p-16);
    const auto from = [&](double gap) {
      return gap >= n
                 ? 0
                 : std::exp((gap - 1) * log_q) * (n - gap + 65535 * std::expm1((n - gap) * log_q));
    };
    std::vector<double> expected(kCells);
    const double all = from(1);
    double here = all;
    for (std::uint32_t cell = 1; cell + 1 < kCells; ++cell) {
      const double next = from(first_gap(cell + 1));
      expected[cell] = std::max(0.0, here - next);
      here = next;
    }
    expected.back() = n - all + here;
    return expected;
  }

  // In pieces where those are parts of the values, and else in values.
  Text gap_text(std::uint64_t pieces) const {
    if (field_.layout.keeps_values()) return count_text(pieces);
    return field_.layout.values_text(field_.words_for(16 * pieces)) + " values";
  }

  Statistic fit(const std::string& name, std::span<const std::uint64_t> counts,
                const std::vector<double>& expected, std::uint32_t (*gap_of)(std::uint32_t)) const {
    auto fit = fit_cells(counts, expected);
    // The gaps of each piece add up to the stream's length, which makes the fit a little too good.
    fit->tails.log_left.reset();
    const std::uint32_t gap = gap_of(static_cast<std::uint32_t>(fit->first_cell[fit->worst]));
    return fit_statistic(name, *fit, "the gaps between equal 16-bit pieces of " + field_.text(),
                         say("gaps from {} on", gap_text(gap)));
  }

  Statistic spike(std::span<const std::uint64_t> counts,
                  const std::vector<double>& expected) const {
    std::uint32_t worst = 1;
    double largest = 0;
    const auto last = static_cast<std::uint32_t>(std::min<std::uint64_t>(kExactGaps, pieces_));
    for (std::uint32_t gap = 1; gap < last; ++gap) {
      const double surprise = deviance(static_cast<double>(counts[gap]), expected[gap]);
      if (surprise > largest) largest = surprise, worst = gap;
    }
    const auto count = static_cast<double>(counts[worst]);
    // Chernoff's bound, on both sides, for the gap that the bound itself picks out.
    return {.name = "spike",
            .value = disclosed(count),
            .tails = {log_worst_of(2.0 * last, -largest)},
            .finding = say("in {}, equal 16-bit pieces stood {} apart {}", field_.text(),
                           gap_text(worst), times_against(count, expected[worst]))};
  }

  BitField field_;
  Histogram gaps_;
  std::uint64_t pieces_ = 0;                               // In a pool, of its longest stream.
  std::map<std::uint64_t, std::uint64_t> pooled_streams_;  // How many had each number of pieces.
  std::vector<std::uint32_t> last_seen_;
  std::vector<First> firsts_;
};

}  // namespace

CheckType gap16_check() {
  return {
      .name = "gap16",
      .summary = "Does each 16-bit pattern come back after the right waits?",
      .definition =
          "The bits are cut into 16-bit pieces, and each piece's gap is the distance to the "
          "last equal one. `fine` and `coarse` are Pearson's chi-square of the gaps, in narrow "
          "cells and by powers of two. `spike` is the count at the most surprising single gap.",
      .accuracy =
          "Expected counts are exact, also at the start of the stream. The counts vary a little "
          "less than independent ones would, so only the right one of the guarded "
          "chi-square tails is used. `spike` is Chernoff's bound.",
      .concerns = "Anyone who picks among thousands of items: hashing, sampling, shuffles.",
      .references = "Maurer, A universal statistical test for random bit generators, 1992.",
      .parameters = BitField::with_parameters({}),
      .make = make_check<Gap16>};
}

}  // namespace rngaudit::battery
