#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "battery/check.hpp"
#include "battery/checks/bit_field.hpp"
#include "battery/checks/finders/lost_rank.hpp"
#include "battery/checks/finders/search_delay.hpp"
#include "battery/checks/finders/severity.hpp"
#include "battery/checks/findings.hpp"
#include "battery/kernels/gf2.hpp"

namespace rngaudit::battery {
namespace {

class Rank : public Check {
 public:
  Rank(const engines::Domain& domain, const Parameters& parameters)
      : field_(domain, parameters),
        row_words_((parameters.integer("columns") + 63) / 64),
        fields_per_row_(parameters.integer("columns") / field_.width),
        columns_(fields_per_row_ * field_.width),
        takes_steps_(parameters.text("of") == "steps"),
        delay_(parameters) {}

  bool wants(const Block&) const override { return fields_ < wanted(); }

  void consume(const Block& block) override {
    std::size_t row = fields_ / fields_per_row_;
    std::size_t column = fields_ % fields_per_row_ * field_.width;
    const auto words = block.words().first(std::min(block.words().size(), wanted() - fields_));
    fields_ += words.size();
    matrix_.resize((fields_ / fields_per_row_ + 1) * row_words_);
    for (std::uint64_t word : words) {
      if (takes_steps_) {
        const std::uint64_t before = std::exchange(last_word_, word);
        word -= before;
      }
      put_field(field_, word, column, &matrix_[row * row_words_]);
      column += field_.width;
      if (column == columns_) column = 0, ++row;
    }
  }

  void end_of_stream() override { delay_.end(); }
  bool finished() const override { return result_.has_value(); }

  std::vector<Statistic> evaluate() override {
    delay_.pass_checkpoint();
    if (fields_ < wanted())
      return {Statistic::skipped(
          "", needs_words(field_.layout, static_cast<double>(wanted()), fields_))};
    if (!delay_.is_due()) return {Statistic::skipped("", SearchDelay::kReason)};
    if (!result_) result_ = reduce();
    return {*result_};
  }

 private:
  static constexpr std::size_t kKeptRows = 64;  // As they were read, to try a relation on.

  std::size_t wanted() const { return (columns_ + kSpareRows) * fields_per_row_; }

  Statistic reduce() {
    std::vector<std::uint64_t> matrix = std::move(matrix_);
    matrix_.assign(matrix.data(), matrix.data() + kKeptRows * row_words_);
    const std::vector<std::size_t> pivots =
        reduce_to_echelon(matrix, row_words_, [&] { workers().abandon_if_overdue(); });
    const auto lost = static_cast<double>(columns_ - pivots.size());
    if (lost == 0) return {};
    const std::vector<std::size_t> places = first_dependency(matrix, row_words_, pivots);
    return {.value = disclosed(lost),
            .tails = {log_chance_of_lost_rank(lost)},
            .finding = dependency_text(field_, places) + how_often(places) + meaning_of_x(),
            .severity = severity_of_linear_span(places.back() + 1)};
  }

  Text meaning_of_x() const {
    const WordLayout& layout = field_.layout;
    if (!takes_steps_) return layout.explanation_of_bits();
    if (!layout.joins_bits())
      return ", where x[n] is the step from one word to the next" + layout.explanation();
    return ", where x[n] is the part at value n of the step from one word to the next" +
           layout.explanation();
  }

  // Whether the relation still holds when it is moved along the stream by multiples of `step`
  // words.
  bool holds_in_steps(const std::vector<std::size_t>& places, std::size_t step) const {
    for (std::size_t shift = 0; shift < (kKeptRows - 1) * columns_; shift += step * field_.width) {
      std::uint64_t parity = 0;
      for (const std::size_t place : places) {
        const std::size_t row = (place + shift) / columns_, column = (place + shift) % columns_;
        parity ^= matrix_[row * row_words_ + column / 64] >> column % 64;
      }
      if ((parity & 1) != 0) return false;
    }
    return true;
  }

  // The rank shows only that a relation holds once in each row, as one between the halves of wider
  // words does.
  Text how_often(const std::vector<std::size_t>& places) const {
    std::size_t step = 1;
    while (step < fields_per_row_ && !holds_in_steps(places, step)) ++step;
    return step == 1 ? ""
                     : say(", for one n in every {}",
                           field_.layout.keeps_values()
                               ? say("{}", disclosed(step))
                               : field_.layout.values_text(static_cast<double>(step)));
  }

  BitField field_;
  std::size_t row_words_;
  std::size_t fields_per_row_;
  std::size_t columns_;
  bool takes_steps_;
  SearchDelay delay_;
  std::uint64_t last_word_ = 0;
  std::vector<std::uint64_t> matrix_;
  std::size_t fields_ = 0;
  std::optional<Statistic> result_;
};

}  // namespace

CheckType rank_check() {
  return {
      .name = "rank",
      .summary = "Is any bit the exclusive or of some bits shortly before it?",
      .definition =
          "Each row of a binary matrix holds the bits of successive words, and there are 64 "
          "more rows than columns. The statistic is the rank that it lacks: one for each linear "
          "relation among the bits of a row, whatever their positions. The finding gives the "
          "first relation. The flaw is major when that spans at most 4,096 bits.",
      .accuracy = "A union bound over the subspaces, within four times the exact chance.",
      .concerns = "Anyone who builds bit matrices, parities or hashes from these bits.",
      .references =
          "Marsaglia and Tsay, Matrices and the structure of random number sequences, 1985.",
      .parameters = BitField::with_parameters({{.name = "columns",
                                                .default_value = 1024,
                                                .meaning = "Bits in a row",
                                                .least = 64,
                                                .most = 32768,
                                                .major_reach = kMajorLinearBits},
                                               {"of",
                                                "words",
                                                "The words, or the steps from each to the next",
                                                0,
                                                0,
                                                {"words", "steps"}},
                                               SearchDelay::parameter()}),
      .make = make_check<Rank>};
}

}  // namespace rngaudit::battery
