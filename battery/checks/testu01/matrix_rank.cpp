#include <fmt/core.h>

#include <algorithm>

#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"
#include "battery/kernels/gf2.hpp"
#include "battery/kernels/small_rank.hpp"
#include "battery/stats/rank_chances.hpp"

namespace rngaudit::battery::testu01 {
namespace {

class MatrixRank final : public GroupedCheck {
 public:
  MatrixRank(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, parameters, {"ranks"},
                     parameters.integer("rows") * words_for(parameters, "columns")),
        bits_(bits_per_word(parameters)),
        rows_(parameters.small_integer("rows")),
        columns_(parameters.small_integer("columns")),
        row_words_((columns_ + 63) / 64),
        matrix_(rows_ * row_words_),
        counts_(rank_chances(rows_, columns_), samples()) {
    require_cells(std::uint64_t{1} << bits_);
  }

 private:
  void add_groups(Words words) override {
    for (const std::uint32_t* word = words.data(); word != words.data() + words.size();) {
      for (int row = 0; row < rows_; ++row) word = fill_row(word, &matrix_[row * row_words_]);
      counts_.add(row_words_ == 1 ? small_rank(matrix_)
                                  : reduce_to_echelon(matrix_, row_words_).size());
    }
  }

  // The order of the columns does not change the rank. Returns the first word that it did not use.
  const std::uint32_t* fill_row(const std::uint32_t* word, std::uint64_t* row) const {
    const int dropped = view().dropped();
    std::uint64_t pending = 0;
    int held = 0;
    for (int left = columns_; left > 0; left -= bits_) {
      const int count = std::min(bits_, left);
      const std::uint64_t field = *word++ << dropped >> (32 - count);
      pending |= field << held;
      held += count;
      if (held < 64) continue;
      *row++ = pending;
      held -= 64;
      pending = field >> (count - held);
    }
    if (held > 0) *row = pending;
    return word;
  }

  void end_replication() override { counts_.end_replication(); }

  std::vector<Statistic> results() const override {
    return {counts_.result(fmt::format("the ranks of {} x {} bit matrices", rows_, columns_))};
  }

  int bits_;
  int rows_;
  int columns_;
  std::size_t row_words_;
  std::vector<std::uint64_t> matrix_;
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
