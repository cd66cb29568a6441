#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "battery/checks/findings.hpp"
#include "battery/checks/rows/row_check.hpp"
#include "battery/checks/rows/row_counts.hpp"
#include "battery/stats/distributions.hpp"
#include "support/phrases.hpp"

namespace rngaudit::battery {
namespace {

using LetterCounts = std::vector<std::uint64_t>;

class TokenCharacters final : public RowCheck {
 public:
  TokenCharacters(const engines::Domain&, const Parameters&)
      : RowCheck({engines::Kind::kTokens}, {"modulo", "all", "positions", "worst"}) {}

  std::vector<RuledOut> rules_out(double log_level) const override {
    const bool are_alike = std::ranges::all_of(counts_, [&](const LetterCounts& counts) {
      return std::reduce(counts.begin(), counts.end()) == rows() &&
             counts.size() == counts_[0].size();
    });
    const auto excess =
        counts_.empty() || !are_alike ? std::nullopt : cells().ruled_out_excess(log_level);
    if (!excess) return {};
    const bool is_recoded = shape().spell_numbers;
    return {{.kind = "row-position-bias",
             .bound = *excess,
             .text = fmt::format(
                 "{} that stands in one position {}, among the positions that vary",
                 is_recoded ? "a hexadecimal digit of the tokens' numbers" : "a character",
                 too_often_text(*excess)),
             .larger_is_stronger = false,
             .subject = is_recoded ? BoundSubject::kReading : BoundSubject::kSource}};
  }

 private:
  void start() override {
    for (std::size_t place = 0; place < shape().width; ++place)
      counts_.emplace_back(shape().radix(place));
  }

  void add(Row row, std::uint64_t) override {
    for (std::size_t place = 0; place < row.size() && row[place] != engines::kNoItem; ++place)
      ++counts_[place][row[place]];
  }

  std::vector<Statistic> statistics() override {
    LetterCounts pooled(shape().items());
    for (std::size_t place = 0; place < counts_.size(); ++place) {
      if (shape().places[place].alphabet == 0)
        std::ranges::transform(pooled, counts_[place], pooled.begin(), std::plus());
    }
    Text cause;
    std::vector<Statistic> all = {modulo(pooled, cause), all_positions(pooled), positions(),
                                  worst()};
    add_likely_cause(all, cause);
    return all;
  }

  // A byte modulo m makes 256 mod m of the letters likelier. They are tried as each run of the
  // alphabet, and as any set, since the program's order of letters is not known.
  Statistic modulo(const LetterCounts& counts, Text& cause) const {
    const std::size_t size = counts.size(), favoured = 256 % size, times = 256 / size;
    if (size > 256 || favoured == 0)
      return Statistic::skipped("", "is for alphabets that do not divide 256");
    const std::uint64_t total = std::reduce(counts.begin(), counts.end());
    std::vector<std::size_t> letters(size);
    std::iota(letters.begin(), letters.end(), 0);
    const auto sum_of = [&](const std::vector<std::size_t>& order) {
      std::uint64_t sum = 0;
      for (std::size_t at = 0; at < favoured; ++at) sum += counts[order[at]];
      return sum;
    };
    std::vector<std::size_t> run = letters, top = letters;
    for (std::size_t turn = 1; turn < size; ++turn) {
      std::rotate(letters.begin(), letters.begin() + 1, letters.end());
      if (sum_of(letters) > sum_of(run)) run = letters;
    }
    std::ranges::stable_sort(top, std::greater(),
                             [&](std::size_t letter) { return counts[letter]; });
    const double fair = static_cast<double>(favoured) / static_cast<double>(size);
    const double log_run =
        binomial_tails(total, fair, sum_of(run)).log_right + std::log(static_cast<double>(size));
    const double log_top =
        binomial_tails(total, fair, sum_of(top)).log_right + engines::log_choose(size, favoured);
    const std::vector<std::size_t>& order = log_run <= log_top ? run : top;

    std::vector<double> weights(size, static_cast<double>(times));
    for (std::size_t at = 0; at < favoured; ++at) ++weights[order[at]];
    const auto fit = fit_cells(counts, weights);
    const double log_p = std::min(0.0, std::min(log_run, log_top) + std::log(2));
    const double z =
        binomial_z(total, static_cast<double>(favoured * (times + 1)) / 256, sum_of(order));
    if (log_p < std::log(1e-4) && std::abs(z) < 5 && fit && fit->tails.log_right > std::log(1e-5)) {
      cause =
          say("a byte is taken modulo {}, or scaled to it, which makes {} of the "
              "characters "
              "{:.0f}% likelier; draw again when the byte is {} or more",
              disclosed(size), disclosed(favoured), disclosed(100.0 / static_cast<double>(times)),
              disclosed(size * times));
    }
    std::vector<std::string> names;
    constexpr std::size_t kMostNamed = 8;
    for (std::size_t at = 0; at < std::min(favoured, kMostNamed); ++at)
      names.push_back(shape().item_text(order[at]));
    if (favoured > kMostNamed) names.push_back(fmt::format("{} more", favoured - kMostNamed));
    const WorstCount::Cell cell{0, sum_of(order), total, fair};
    return {.value = disclosed(static_cast<double>(cell.count)),
            .tails = {log_p},
            .finding = say(
                "{} come{} {}",
                Text(join_words(names)).or_else(say("{} of the characters", disclosed(favoured))),
                favoured == 1 ? "s" : "", cell.excess_text()),
            .data = PlotData{{"observed", {counts.begin(), counts.end()}},
                             {"expected", std::vector(size, static_cast<double>(total) /
                                                                static_cast<double>(size))}}};
  }

  Statistic all_positions(const LetterCounts& counts) const {
    const auto fit = fit_cells(counts);
    if (!fit) return Statistic::skipped("", "needs more tokens");
    return fit_statistic("", *fit, "the characters",
                         item_text(fit->first_cell[fit->worst], "one character") +
                             (fit->observed.size() < counts.size() ? " and those after it" : ""));
  }

  Statistic positions() const {
    auto worst = worst_fit(counts_);
    if (!worst) return Statistic::skipped("", needs(20, rows(), "tokens"));
    const engines::RowShape::Place& place = shape().places[worst->set];
    worst->statistic.finding =
        say("character {} of the tokens is not uniform: {}{} stood there {}",
            disclosed(place.position + 1),
            Text(shape().item_text(worst->cell, place.alphabet)).or_else("one character"),
            worst->is_one_cell ? "" : " and those after it",
            times_against(worst->observed, worst->expected));
    worst->statistic.data = heat_map();
    return worst->statistic;
  }

  WorstCount cells() const {
    WorstCount worst;
    for (std::size_t place = 0; place < counts_.size(); ++place) {
      const LetterCounts& counts = counts_[place];
      const std::uint64_t total = std::reduce(counts.begin(), counts.end());
      for (std::size_t letter = 0; letter < counts.size() && total > 0; ++letter)
        worst.add({place * engines::kMostItems + letter, counts[letter], total,
                   1 / static_cast<double>(counts.size())});
    }
    return worst;
  }

  Statistic worst() const {
    auto [statistic, cell] = cells().judge();
    const engines::RowShape::Place& place = shape().places[cell.index / engines::kMostItems];
    const auto position = disclosed(place.position + 1);
    const Text excess = cell.excess_text();
    statistic.finding =
        say("character {} of the tokens is {} {}", position,
            shape().item_text(cell.index % engines::kMostItems, place.alphabet), excess)
            .or_else(
                say("as character {} of the tokens, one character comes {}", position, excess));
    statistic.data = heat_map();
    return statistic;
  }

  // Its peaks spell a token that comes too often, so it is hidden with the values.
  PlotData heat_map() const {
    constexpr std::size_t kMostDrawn = 96;
    const std::size_t length = shape().places.back().position + 1;
    const std::size_t letters = std::ranges::max(counts_, {}, &LetterCounts::size).size();
    if (length > kMostDrawn || letters > kMostDrawn || rows() < 5 * letters) return {};
    std::vector<double> excess(length * letters);
    for (std::size_t place = 0; place < counts_.size(); ++place) {
      const LetterCounts& counts = counts_[place];
      const std::uint64_t total = std::reduce(counts.begin(), counts.end());
      for (std::size_t letter = 0; letter < counts.size() && total >= 5 * letters; ++letter) {
        const double z = binomial_z(total, 1 / static_cast<double>(counts.size()), counts[letter]);
        if (counts[letter] * counts.size() > 3 * total || 10 * counts[letter] > 9 * total)
          return {};
        excess[letter * length + shape().places[place].position] = std::round(10 * z) / 10;
      }
    }
    std::vector<double> codes;
    for (const std::string& letter : shape().names())
      codes.push_back(letter.size() == 1 && letter[0] > ' ' ? letter[0] : '?');
    return {{"character_z", excess},
            {"length", {static_cast<double>(length)}},
            {"letter_codes", codes}};
  }

  std::vector<LetterCounts> counts_;  // For each place.
};

}  // namespace

CheckType token_characters_check() {
  return {
      .name = "token-characters",
      .summary = "Is every character of a token equally likely, in every position?",
      .definition =
          "`all` is the chi-square of the characters over all positions that have the commonest "
          "alphabet, and `positions` the worst such fit of one position. `worst` is the least "
          "likely count of one character in one position. `modulo` counts the 256 mod m "
          "likeliest of the m characters, which a byte taken modulo m would favour. Findings "
          "count characters from 1.",
      .accuracy =
          "`worst` and `modulo` are exact binomial tails, with Bonferroni's bound over all that "
          "could have been chosen. The chi-squares are conservative far out.",
      .concerns =
          "Anyone who relies on tokens: they hold fewer random bits than their length says.",
      .references = "Knuth, TAOCP vol. 2, 3.3.2 A.",
      .make = make_check<TokenCharacters>,
      .traits = {.is_root_cause = true, .reads_rows_of = {engines::Kind::kTokens}}};
}

}  // namespace rngaudit::battery
