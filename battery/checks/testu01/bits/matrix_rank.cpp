#include <fmt/format.h>

#include <algorithm>

#include "battery/checks/testu01/bits/bit_checks.hpp"
#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/kernels/matrix_ranks.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/stats/rank_chances.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// Large matrices wait for each other, so that threads can share them.
std::size_t matrices_at_once(const Parameters& parameters) {
  const std::size_t words = parameters.integer("rows") * words_for(parameters, "columns");
  return std::clamp<std::size_t>((std::size_t{1} << 17) / words, 4, 1024);
}

class MatrixRank final : public GroupedCheck {
 public:
  MatrixRank(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, parameters, {"ranks"},
                     parameters.integer("rows") * words_for(parameters, "columns"),
                     matrices_at_once(parameters)),
        field_(field_of(parameters)),
        rows_(parameters.small_integer("rows")),
        columns_(parameters.small_integer("columns")),
        counts_(rank_chances(rows_, columns_), samples()) {
    require_cells(std::uint64_t{1} << field_.bits);
  }

 private:
  void add_groups(Words words) override {
    std::vector<std::uint32_t> ranks(words.size() / group_size());
    const std::size_t tasks = std::min<std::size_t>(ranks.size(), 2 * workers().count());
    workers().for_each_index(tasks, [&](std::size_t task) {
      const std::size_t first = ranks.size() * task / tasks;
      const std::size_t count = ranks.size() * (task + 1) / tasks - first;
      PackedBits bits;
      bits.append(words.subspan(first * group_size(), count * group_size()), field_);
      const MatrixShape shape{rows_, columns_, group_size() / rows_ * field_.bits};
      rank_matrices(bits, shape, std::span(ranks).subspan(first, count));
      workers().abandon_if_overdue();
    });
    for (const std::uint32_t rank : ranks) counts_.add(rank);
  }

  void end_replication() override { counts_.end_replication(); }

  std::vector<Statistic> results() const override {
    return {counts_.result(
        say("the ranks of {} x {} bit matrices", disclosed(rows_), disclosed(columns_)))};
  }

  Field field_;
  int rows_;
  int columns_;
  ClassCounts counts_;
};

}  // namespace

CheckType matrix_rank_type() {
  return {.name = "testu01-matrix-rank",
          .summary = "Are the bits linearly independent? TestU01's smarsa_MatrixRank.",
          .definition =
              "Each of n matrices is filled row by row, and each row starts with a new word. Their "
              "ranks over GF(2) are compared with the exact distribution.",
          .accuracy = kClassAccuracy,
          .concerns = "Programs that combine random bits by exclusive or, such as coding theory.",
          .references = kGuide,
          .parameters = with_common_parameters(
              20'000, 20,
              {{"bits", std::int64_t{10}, "The bits taken from each word (s).", 1, 32},
               {"rows", std::int64_t{60}, "The rows of a matrix (L).", 1, 5000},
               {"columns", std::int64_t{60}, "The columns of a matrix (k).", 1, 5000}}),
          .make = make_check<MatrixRank>};
}

}  // namespace rngaudit::battery::testu01
