#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "battery/check.hpp"
#include "battery/checks/finders/lost_rank.hpp"
#include "battery/checks/finders/severity.hpp"
#include "battery/checks/findings.hpp"
#include "battery/kernels/gf2.hpp"
#include "battery/stats/distributions.hpp"
#include "support/error.hpp"

namespace rngaudit::battery {
namespace {

// A few strides of `least` or more, such that every length from 2 to `longest` divides one of them.
// A larger stride serves more lengths but needs more data, so they stay under `most` where they
// can.
std::vector<std::uint64_t> covering_strides(std::uint64_t longest, std::uint64_t least,
                                            std::uint64_t most) {
  std::vector<std::uint64_t> strides;
  for (std::uint64_t length = longest; length >= 2; --length) {
    if (std::ranges::any_of(strides, [&](std::uint64_t stride) { return stride % length == 0; }))
      continue;
    const auto room = std::ranges::find_if(
        strides, [&](std::uint64_t stride) { return std::lcm(stride, length) <= most; });
    room == strides.end() ? strides.push_back(length) : void(*room = std::lcm(*room, length));
  }
  for (std::uint64_t& stride : strides) stride *= (least + stride - 1) / stride;
  return strides;
}

// A generator that refills a buffer and hands it out in another order obeys its recurrence at lags
// that depend on the place in the buffer. No one relation then holds at every n, and an ordinary
// rank test sees nothing. Rows that start a multiple of the buffer's length apart all have the same
// lags.
class BufferRank : public Check {
 public:
  BufferRank(const engines::Domain& domain, const Parameters& parameters)
      : field_(domain, parameters),
        row_fields_(parameters.integer("columns") / field_.width),
        columns_(row_fields_ * field_.width),
        row_words_((columns_ + 63) / 64) {
    if (field_.layout.accepted != 0) return;
    for (const std::uint64_t stride :
         covering_strides(parameters.integer("longest_buffer"), row_fields_, kMostStride)) {
      matrices_.push_back({stride});
    }
    if (matrices_.size() * rows() * row_words_ > kMostMatrixWords)
      throw Error("the matrices would take over 1 GiB. Lower columns or longest_buffer.");
  }

  bool wants(const Block&) const override {
    return std::ranges::any_of(matrices_, [&](const Matrix& matrix) { return !is_full(matrix); });
  }
  bool finished() const override { return std::ranges::all_of(matrices_, &Matrix::is_reduced); }

  void consume(const Block& block) override {
    const auto words = block.words();
    for (Matrix& matrix : matrices_) take_rows(matrix, words);
    if (position_ < row_fields_ + 8 * kMostStride)
      start_.insert(start_.end(), words.begin(), words.end());
    position_ += words.size();
  }

  std::vector<Statistic> evaluate() override {
    if (matrices_.empty()) return {Statistic::skipped("", "needs a range that is a power of two")};
    workers().for_each_index(matrices_.size(), [&](std::size_t index) {
      if (is_full(matrices_[index]) && !matrices_[index].is_reduced) reduce(matrices_[index]);
    });
    if (std::ranges::none_of(matrices_, &Matrix::is_reduced)) {
      const std::uint64_t least = std::ranges::min_element(matrices_, {}, &Matrix::stride)->stride;
      return {Statistic::skipped(
          "", needs_words(field_.layout, static_cast<double>(least * rows()), position_))};
    }
    const Matrix& worst = *std::ranges::max_element(matrices_, {}, &Matrix::lost);
    if (worst.lost == 0) return {Statistic{}};
    const auto lost = static_cast<double>(worst.lost);
    return {{.value = disclosed(lost),
             .tails = {log_worst_of(static_cast<double>(matrices_.size()),
                                    log_chance_of_lost_rank(lost))},
             .finding = dependency_text(field_, worst.places) + how_often(worst) +
                        field_.layout.explanation_of_bits(),
             .severity = severity_of_linear_span(worst.places.back() - worst.places.front() + 1)}};
  }

 private:
  struct Matrix {
    std::uint64_t stride = 0;
    std::vector<std::uint64_t> bits;
    std::uint64_t fields = 0;  // Taken so far.
    bool is_reduced = false;
    std::size_t lost = 0;
    std::vector<std::size_t> places;  // Of the first relation.
  };

  static constexpr std::uint64_t kMostStride = 8192;
  static constexpr std::size_t kMostMatrixWords = 1 << 27;

  std::size_t rows() const { return columns_ + kSpareRows; }
  bool is_full(const Matrix& matrix) const { return matrix.fields == rows() * row_fields_; }

  void take_rows(Matrix& matrix, std::span<const std::uint64_t> words) const {
    while (!is_full(matrix)) {
      const std::uint64_t row = matrix.fields / row_fields_;
      std::size_t field = matrix.fields % row_fields_;
      std::uint64_t at = row * matrix.stride + field - position_;
      if (at >= words.size()) return;
      matrix.bits.resize((row + 1) * row_words_);
      for (; field < row_fields_ && at < words.size(); ++field, ++at, ++matrix.fields) {
        put_field(field_, words[at], field * field_.width, &matrix.bits[row * row_words_]);
      }
    }
  }

  void reduce(Matrix& matrix) const {
    std::vector<std::uint64_t> bits = std::move(matrix.bits);
    const auto pivots =
        reduce_to_echelon(bits, row_words_, [&] { workers().abandon_if_overdue(); });
    matrix.lost = columns_ - pivots.size();
    matrix.places = first_dependency(bits, row_words_, pivots);
    matrix.is_reduced = true;
  }

  // The least divisor of the stride at whose multiples the relation holds is the buffer's length.
  Text how_often(const Matrix& matrix) const {
    const auto holds_every = [&](std::uint64_t step) {
      for (std::size_t row = 0; row + row_fields_ <= start_.size(); row += step) {
        std::uint64_t parity = 0;
        for (const std::size_t place : matrix.places)
          parity ^= field_.of(start_[row + place / field_.width]) >> place % field_.width;
        if ((parity & 1) != 0) return false;
      }
      return true;
    };
    std::uint64_t step = 1;
    while (step < matrix.stride && (matrix.stride % step != 0 || !holds_every(step))) ++step;
    return step == 1 ? ""
                     : say(", for one n in every {}, as when a buffer is refilled",
                           disclosed(step * field_.layout.values_per_word));
  }

  BitField field_;
  std::size_t row_fields_;
  std::size_t columns_;
  std::size_t row_words_;
  std::vector<Matrix> matrices_;
  std::vector<std::uint64_t> start_;  // The first words, to try a relation on.
  std::uint64_t position_ = 0;        // In words.
};

}  // namespace

CheckType buffer_rank_check() {
  return {
      .name = "buffer-rank",
      .summary = "Is a bit the exclusive or of others, at one place in a buffer that is refilled?",
      .definition =
          "As `rank`, but the rows of a matrix start a fixed stride apart. There are several "
          "matrices, such that every length of buffer up to `longest_buffer` words divides the "
          "stride of one. The statistic is the most rank that any of them lacks.",
      .accuracy =
          "The rows of a matrix do not overlap. A union bound covers the subspaces and the "
          "matrices.",
      .concerns = "Anyone whose simulation joins values at those lags: random walks, Ising models.",
      .references =
          "Marsaglia and Tsay, Matrices and the structure of random number sequences, 1985.",
      .parameters = BitField::with_parameters(
          {{"columns", 3072, "Bits in a row", 64, 32768},
           {"longest_buffer", 64, "The longest buffer, in words", 2, 1024}}),
      .make = make_check<BufferRank>};
}

}  // namespace rngaudit::battery
