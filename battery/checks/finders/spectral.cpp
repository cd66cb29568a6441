#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "battery/check.hpp"
#include "battery/checks/finders/hyperplanes.hpp"
#include "battery/checks/finders/low_bits.hpp"
#include "battery/checks/finders/search_delay.hpp"
#include "battery/checks/finders/severity.hpp"
#include "battery/checks/findings.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

class Spectral : public Check {
 public:
  Spectral(const engines::Domain& domain, const Parameters& parameters)
      : stride_(parameters.integer("stride")),
        low_bits_(domain, parameters),
        grid_(low_bits_.domain.size()),
        precisions_(parameters.integers("precisions")),
        delay_(parameters) {
    IntegerList dimensions = parameters.integers("dimensions");
    std::ranges::sort(dimensions);
    for (const std::int64_t dimension : dimensions)
      searches_.push_back({static_cast<int>(dimension)});
    wanted_ = search_points(searches_.back().dimension) + (stride_ == 1 ? 4096 : 256);
    if (grid_ < 32) unfit_ = "needs a range of at least 32 values";
    if (!low_bits_.unfit.empty()) unfit_ = low_bits_.unfit;
  }

  bool wants(const Block&) const override { return unfit_.empty() && points_.size() < wanted_; }

  void consume(const Block& block) override {
    const auto values = block.values();
    for (; next_ < values.size() && points_.size() < wanted_; next_ += stride_) {
      const Uint128 value = values[next_] & low_bits_.mask;
      points_.push_back(static_cast<std::uint64_t>((value << 64) / grid_));
    }
    next_ -= std::min(next_, values.size());
  }

  void end_of_stream() override { delay_.end(); }

  bool finished() const override {
    return !unfit_.empty() || searches_.back().confirmed_points == wanted_;
  }

  std::vector<Statistic> evaluate() override {
    delay_.pass_checkpoint();
    if (unfit_.empty()) run_due_searches();
    std::vector<Statistic> statistics;
    const Search* coarsest = nullptr;
    for (Search& search : searches_) {
      statistics.push_back(evaluate(search, coarsest));
      if (search.planes && search.planes->promising) coarsest = &search;
    }
    return statistics;
  }

  // The bound is a number of planes, in the most dimensions where that is worth telling.
  std::vector<RuledOut> rules_out(double log_level) const override {
    if (stride_ != 1 || low_bits_.count != 0) return {};
    std::vector<RuledOut> bounds;
    for (const Severity severity : {Severity::kMinor, Severity::kMajor}) {
      for (std::size_t index = searches_.size(); index-- > 0;) {
        const Search& search = searches_[index];
        const double planes = planes_ruled_out(search, severity, log_level);
        if (planes < kLeastPlanesTold) continue;
        bounds.push_back({.kind = "hyperplanes",
                          .bound = planes,
                          .text = fmt::format(
                              "tuples of up to {} values that all lie on {} hyperplanes or fewer",
                              search.dimension, format_count(static_cast<std::uint64_t>(planes))),
                          .severity = severity,
                          .dimension = search.dimension});
        break;
      }
    }
    return bounds;
  }

 private:
  struct Search {
    int dimension = 0;
    bool searched = false;
    bool compared = false;  // With the searches in fewer dimensions.
    std::optional<Hyperplanes> planes;
    // The size of a recurrence whose lattice is this coarse: the least from here and below.
    double state_bits = INFINITY;
    std::size_t confirmed_points = 0;
    Confirmation confirmation;
  };

  static constexpr std::size_t kLeastFreshTuples = 100;
  static constexpr double kLeastPlanesTold = 128;

  double planes_ruled_out(const Search& search, Severity severity, double log_level) const {
    if (!search.searched) return 0;
    // Azuma's bound, when every fresh tuple lies on the planes.
    const auto fresh =
        static_cast<double>(search.confirmed_points - seen_points() - search.dimension);
    if (-fresh / 2 >= log_level) return 0;
    const double found = planes_surely_found(grid_, search.dimension, precisions_);
    const double major = std::exp2(kMajorStateBits / search.dimension) - 1;
    return std::floor(severity == Severity::kMajor ? std::min(found, major) : found);
  }

  Text meaning_of_u() const {
    if (low_bits_.domain.kind == engines::Domain::Kind::kReal)
      return " (u is a value, from 0 to 1)";
    return say(" (u is {}, divided by {})", low_bits_.text, modulus_text(grid_));
  }

  std::size_t seen_points() const { return search_points(searches_.back().dimension); }

  // Why a search cannot be made yet; empty when it can.
  Text obstacle(const Search& search) const {
    const std::size_t least = seen_points() + search.dimension + kLeastFreshTuples;
    if (points_.size() < least) return needs(least * stride_, points_.size() * stride_);
    // A reduction's cost grows as the fourth power of the dimension.
    return delay_.is_due(search.dimension <= 8 ? 0 : search.dimension / 4 - 1)
               ? ""
               : SearchDelay::kReason;
  }

  void run_due_searches() {
    workers().for_each_index(searches_.size(), [&](std::size_t index) {
      Search& search = searches_[index];
      if (search.searched || !obstacle(search).empty()) return;
      workers().abandon_if_overdue();
      search.planes = search_hyperplanes(points_, grid_, search.dimension, precisions_);
      search.searched = true;
    });
  }

  // Planes in fewer dimensions hold here too, and are kept unless coarser ones turn up.
  static void compare(Search& search, const Search* coarsest) {
    search.compared = true;
    const bool promising = search.planes && search.planes->promising;
    if (promising) {
      double square = 0;
      for (const std::int64_t term : search.planes->relation) square += std::pow(term, 2);
      search.state_bits = search.dimension * std::log2(square) / 2;
    }
    if (coarsest == nullptr) return;
    search.state_bits = std::min(search.state_bits, coarsest->state_bits);
    if (!promising || coarsest->planes->crossings() <= search.planes->crossings()) {
      search.planes = coarsest->planes;
    }
  }

  Statistic evaluate(Search& search, const Search* coarsest) {
    const std::string name = fmt::format("dim{}", search.dimension);
    if (!unfit_.empty()) return Statistic::skipped(name, unfit_);
    if (!search.searched) return Statistic::skipped(name, obstacle(search));
    if (!search.compared) compare(search, coarsest);
    const bool is_stale = std::exchange(search.confirmed_points, points_.size()) != points_.size();
    if (!search.planes) return {.name = name};
    if (is_stale) {
      search.confirmation =
          confirm_hyperplanes(*search.planes, std::span(points_).subspan(seen_points()), grid_);
    }
    Statistic statistic{
        .name = name,
        .value = search.confirmation.score,
        .tails = search.confirmation.tails,
        .finding = describe_hyperplanes(*search.planes, search.confirmation, stride_),
        .severity = severity_of_lattice(search.state_bits)};
    // The values in between were not read, and often have another constant.
    if (stride_ > 1) statistic.finding += say(", for one n in every {}", disclosed(stride_));
    statistic.finding += meaning_of_u();
    if (search.planes->promising) {
      const PlotData data = plot(search.planes->relation);
      statistic.data =
          search.planes->is_too_coarse_to_spell_a_value() ? disclosed(data) : GuardedPlot(data);
    }
    return statistic;
  }

  PlotData plot(const Relation& relation) const {
    PlotData data = {{"relation", {relation.begin(), relation.end()}},
                     {"stride", {static_cast<double>(stride_)}}};
    if (low_bits_.count > 0) data["low_bits"] = {static_cast<double>(low_bits_.count)};
    return data;
  }

  std::uint64_t stride_;
  LowBits low_bits_;
  Uint128 grid_;
  IntegerList precisions_;
  SearchDelay delay_;
  std::vector<Search> searches_;
  Text unfit_;  // Why this source cannot be searched.
  std::size_t wanted_ = 0;
  std::size_t next_ = 0;  // The place of the next point in the next block.
  std::vector<std::uint64_t> points_;
};

std::optional<NamedRelation> read_named_relation(const PlotData& data) {
  const auto relation = data.find("relation");
  if (relation == data.end()) return {};
  const auto stride = data.find("stride");
  const bool successive = stride == data.end() || stride->second == std::vector{1.0};
  return NamedRelation{relation->second, successive && !data.contains("low_bits")};
}

}  // namespace

CheckType spectral_check() {
  return {
      .name = "spectral",
      .summary = "Do tuples of successive values lie on parallel planes?",
      .definition =
          "With u the value as a fraction of the range, a lattice reduction of the first values "
          "looks for small integers h that keep h . (u[n], u[n+1], ...) constant modulo 1. For "
          "generators that lie only near a lattice, it is repeated with the low bits taken for "
          "noise. `dimN` is the sum, over up to 4,096 fresh tuples, of the cosine of the distance "
          "from the best planes in N dimensions. The flaw is major when the planes are as coarse "
          "as those of an LCG with at most 80 bits of state.",
      .accuracy =
          "The search never sees the tuples that are scored. Relations that the source's own grid "
          "would satisfy are excluded, so each cosine has mean 0 given all before it, and below "
          "p = 0.01 the tail is Azuma's bound. Above, it is the normal approximation.",
      .concerns =
          "Anyone who uses several values together: Monte Carlo integration, geometry, variates.",
      .references =
          "Marsaglia, Random numbers fall mainly in the planes, 1968. Stern, Secret linear "
          "congruential generators are not cryptographically secure, 1987.",
      .parameters = {{"dimensions", IntegerList{2, 3, 4, 5, 6, 8, 12, 16, 24},
                      "The lengths of the tuples", 2, 32},
                     {"precisions", IntegerList{44, 19},
                      "For each attempt, how many top bits to trust; the rest are noise", 4,
                      kMostLatticeBits},
                     {"stride", 1, "Use every value this far apart", 1, 1 << 30},
                     LowBits::parameter(),
                     SearchDelay::parameter()},
      .make = make_check<Spectral>,
      .traits = {.relation = read_named_relation}};
}

}  // namespace rngaudit::battery
