#include <fmt/format.h>

#include <array>

#include "battery/check.hpp"
#include "battery/checks/finders/key_index.hpp"
#include "battery/checks/finders/prefix.hpp"
#include "battery/checks/finders/search_delay.hpp"
#include "battery/checks/finders/severity.hpp"
#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery {
namespace {

class LaggedBits : public Check {
 public:
  LaggedBits(const engines::Domain& domain, const Parameters& parameters)
      : layout_(domain),
        words_(parameters.integer("max_lag") + kHistory + kFreshWords),
        delay_(parameters) {}

  bool wants(const Block&) const override { return !words_.is_full(); }
  void consume(const Block& block) override { words_.add(block.words()); }
  void end_of_stream() override { delay_.end(); }
  bool finished() const override { return searched_ == words_.wanted(); }

  std::vector<Statistic> evaluate() override {
    delay_.pass_checkpoint();
    constexpr std::size_t kLeast = kHistory + kFreshWords + 16;
    if (words_.size() < kLeast)
      return {Statistic::skipped("", needs_words(layout_, kLeast, words_.size()))};
    if (!delay_.is_due()) return {Statistic::skipped("", SearchDelay::kReason)};
    if (searched_ < words_.size()) result_ = confirm(search());
    searched_ = words_.size();
    return {result_};
  }

 private:
  struct Tap {
    std::size_t lag = 0;
    std::size_t bit = 0;
  };
  using Taps = std::array<Tap, 3>;

  static constexpr std::size_t kHistory = 64;
  static constexpr std::size_t kFreshWords = 256;

  // Each bit at each lag has 64 states in a row as its key. Three keys that cancel are a relation.
  std::optional<Taps> search() const {
    const std::size_t bits = layout_.bits;
    const std::size_t seen = words_.size() - kFreshWords;
    const std::size_t lags = seen - kHistory + 1;
    std::vector<std::uint64_t> keys(lags * bits);
    std::vector<std::uint64_t> histories(bits);
    for (std::size_t n = 0; n < seen; ++n) {
      for (std::size_t bit = 0; bit < bits; ++bit) {
        const std::uint64_t history = histories[bit] = histories[bit] << 1 | (words_[n] >> bit & 1);
        // Complemented where need be, so that relations with an odd parity cancel too.
        if (n + 1 >= kHistory) keys[(seen - 1 - n) * bits + bit] = history ^ (0 - (history & 1));
      }
    }
    const KeyIndex index(keys);
    std::optional<Taps> found;
    for (std::size_t far = 2; far < keys.size() && !found; ++far) {
      if (far % 16384 == 0) workers().abandon_if_overdue();
      for (std::size_t bit = 0; bit < std::min(bits, far); ++bit) {
        index.for_each_place(keys[bit] ^ keys[far], [&](std::size_t near) {
          if (near <= bit || near >= far) return;
          found = Taps{{{0, bit}, {near / bits, near % bits}, {far / bits, far % bits}}};
        });
      }
    }
    return found;
  }

  Statistic confirm(const std::optional<Taps>& taps) const {
    if (!taps) return {};
    std::uint64_t odd = 0;
    for (std::size_t n = words_.size() - kFreshWords; n < words_.size(); ++n) {
      std::uint64_t parity = 0;
      for (const Tap& tap : *taps) parity ^= words_[n - tap.lag] >> tap.bit & 1;
      odd += parity;
    }
    const auto text = [&](const Tap& tap) {
      return layout_.bit_text(static_cast<int>(tap.bit), -static_cast<std::int64_t>(tap.lag));
    };
    const auto [now, near, far] = *taps;
    const std::uint64_t hits = std::max(odd, kFreshWords - odd);
    const Text how_often = hits == kFreshWords
                               ? ""
                               : say(", for {}% of the words", disclosed(100 * hits / kFreshWords));
    return {.value = disclosed(static_cast<double>(hits)),
            .tails = {log_two_sided(binomial_tails(kFreshWords, 0.5, odd))},
            .finding = say("{} = {} xor {}{}{}{}", text(now), text(near), text(far),
                           Text(2 * odd > kFreshWords ? " xor 1" : "").or_else(" xor a constant"),
                           how_often, layout_.explanation_of_bits()),
            .severity = severity_of_lag(far.lag)};
  }

  WordLayout layout_;
  Prefix words_;
  SearchDelay delay_;
  std::size_t searched_ = 0;
  Statistic result_;
};

}  // namespace

CheckType lagged_bits_check() {
  return {
      .name = "lagged-bits",
      .summary = "Is any bit the exclusive or of two bits far before it?",
      .definition =
          "A lagged generator that rotates or shifts its terms still adds their lowest bits "
          "without a carry. This searches every three bit positions and every pair of lags. "
          "The statistic is the number of 256 fresh words that obey the relation, or 0 when "
          "the search finds none. The flaw is major up to a lag of 2,048.",
      .accuracy =
          "The search never sees the words that are scored. Their count is an exact binomial.",
      .concerns = "Anyone whose simulation joins values at those lags: random walks, Ising models.",
      .references = "Fog, Chaotic random number generators with random cycle lengths, 2001.",
      .parameters = {{.name = "max_lag",
                      .default_value = 1280,
                      .meaning = "The longest lag",
                      .least = 16,
                      .most = 1 << 17,
                      .major_reach = kMajorLag},
                     SearchDelay::parameter()},
      .make = make_check<LaggedBits>};
}

}  // namespace rngaudit::battery
