#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "battery/checks/finders/severity.hpp"
#include "battery/checks/testu01/bits/bit_checks.hpp"
#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/kernels/gf2.hpp"
#include "battery/stats/cell_fit.hpp"
#include "battery/stats/distributions.hpp"
#include "support/bit_order.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

std::vector<std::string> jump_names(const Parameters& parameters) {
  if (parameters.text("first") == "sizes") return {"sizes", "jumps"};
  return {"jumps", "sizes"};
}

class ComplexityJumps final : public BitStringCheck {
 public:
  ComplexityJumps(const engines::Domain& domain, const Parameters& parameters)
      : BitStringCheck(domain, parameters, jump_names(parameters),
                       parameters.integer("samples") / bits_per_word(parameters)),
        sizes_lead_(parameters.text("first") == "sizes"),
        length_(samples() * bits_per_word(parameters)) {
    if (length_ < 200 || length_ > 100'000'000)
      throw Error("samples must be from 200 to 100,000,000");
    // Carter's moments of the number of jumps, without terms of the order 2^-n.
    const auto n = static_cast<double>(length_), odd = static_cast<double>(length_ % 2);
    mean_ = n / 4 + (4 + odd) / 12;
    variance_ = n / 8 - (2 - odd) / (9 - odd);
    const auto classes = static_cast<int>(std::log2(mean_ / kLeastInClass));
    for (int size = 1; size <= classes; ++size)
      chances_.push_back(std::ldexp(1, -std::min(size, classes - 1)));
    totals_.resize(classes);
    sizes_ = ChiSquareScores(classes - 1);
  }

 private:
  void add_string(PackedBits& bits) override {
    std::vector<std::uint64_t> words(bits.words().size());
    std::ranges::transform(bits.words(), words.begin(), reverse_bits);
    const auto jumps =
        linear_complexity_jumps(words, length_, [this] { workers().abandon_if_overdue(); });
    std::vector<double> counts(chances_.size());
    degree_ = 0;
    for (const std::uint64_t size : jumps) {
      const std::size_t index = std::min<std::uint64_t>(size, counts.size()) - 1;
      ++counts[index];
      ++totals_[index];
      degree_ += size;
    }
    const auto count = static_cast<double>(jumps.size());
    double chi_square = 0;
    for (std::size_t i = 0; i < counts.size() && count > 0; ++i) {
      chi_square += std::pow(counts[i] - count * chances_[i], 2) / (count * chances_[i]);
    }
    sizes_.add(chi_square);
    jumps_.add((count - mean_) / std::sqrt(variance_));
  }

  std::vector<Statistic> results() const override {
    const Tails tails = sum_tails(jumps_.total(), mean_ * replications());
    Statistic jumps =
        jumps_.result(tails, say("the linear complexity of {} bits rises too {}",
                                 disclosed(length_), tails.is_low() ? "seldom" : "often"));
    if (2 * degree_ + 200 < length_) {
      jumps.finding = say("the bits come from a linear feedback shift register of degree {}",
                          disclosed(degree_));
      jumps.severity = severity_of_linear_span(degree_);
    }
    const Tails fit = fit_cells(totals_, chances_).value_or(CellFit{.tails = {0, 0.0}}).tails;
    const Statistic sizes =
        sizes_.result(fit, misfit("the sizes of the jumps in linear complexity", fit));
    return sizes_lead_ ? std::vector{sizes, jumps} : std::vector{jumps, sizes};
  }

  bool sizes_lead_;
  std::uint64_t length_;
  double mean_ = 0;
  double variance_ = 0;
  std::uint64_t degree_ = 0;  // At the end of the last replication.
  std::vector<double> chances_;
  std::vector<std::uint64_t> totals_;
  NormalScores jumps_;
  ChiSquareScores sizes_{0};
};

}  // namespace

CheckType complexity_jumps_type() {
  return {
      .name = "testu01-linear-complexity",
      .summary = "Could a shift register have made the bits? TestU01's scomp_LinearComp.",
      .definition =
          "As n bits come one by one, the degree of the shortest LFSR that gives them rises in "
          "jumps. `jumps` is their number, standardised, and `sizes` compares their sizes with the "
          "geometric distribution.",
      .accuracy =
          "The number of jumps is normal with exact moments, and the verdict's tails are widened "
          "for few bits. Those of `sizes` are what rngaudit's own checks use for sparse cells.",
      .concerns = "Programs that combine random bits by exclusive or, such as coding theory.",
      .references = kGuide,
      .parameters = with_common_parameters(120'000, 0,
                                           {bits_parameter(1),
                                            {.name = "first",
                                             .default_value = "jumps",
                                             .meaning = "The statistic that is reported first.",
                                             .choices = {"jumps", "sizes"}}}),
      .make = make_check<ComplexityJumps>};
}

}  // namespace rngaudit::battery::testu01
