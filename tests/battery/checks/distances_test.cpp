// Checks that read packed words give their lags, periods, bits and sizes in the user's values.
#include <gmock/gmock.h>

#include "tests/battery/checks/flawed_generators.hpp"

namespace rngaudit::testing {
namespace {

// Sound values, in which the bits of `mask` are those of `rule`(the values so far) from `start` on.
template <class Rule>
Generator with_bits(const Domain& domain, std::uint64_t mask, std::size_t start, Rule rule) {
  return [=, next = sound(domain, 5), x = std::vector<std::uint64_t>()]() mutable {
    const std::uint64_t value = next();
    x.push_back(x.size() < start ? value : (value & ~mask) | (rule(x) & mask));
    return x.back();
  };
}

Generator echoed_bits(const Domain& domain, std::uint64_t mask, std::size_t lag) {
  return with_bits(domain, mask, lag, [lag](const auto& x) { return x[x.size() - lag]; });
}

constexpr Domain kOctal = Domain::of_bits(3);  // Ten to a word.

TEST(Distances, AreExactWhereValuesAreJoined) {
  expect_finding(run_check("equal-values", kOctal, echoed_bits(kOctal, 7, 17860), 50000), "lag",
                 "x[n] = x[n-17860] was seen");
  expect_finding(
      run_check("gap16", Domain::of_bits(8), echoed_bits(Domain::of_bits(8), 255, 500), 50000),
      "spike", "stood 500 values apart");
  expect_finding(run_check("differences", kOctal, echoed_bits(kOctal, 2, 20), 5000), "bit",
                 "bit 1 of x[n] xor x[n-20] is set");
}

TEST(Distances, BitsAreThoseOfTheValues) {
  // Bit 2 of value 13 in every 20 is bit 0 of value 4.
  const auto coupled = [next = sound(kOctal, 1), x = std::vector<std::uint64_t>()]() mutable {
    x.push_back(next());
    if (x.size() % 20 == 14) x.back() = (x.back() & 3) | (x[x.size() - 10] & 1) << 2;
    return x.back();
  };
  const ShownStatistic pair =
      expect_finding(run_check("bit-pairs", kOctal, coupled, 50000, {{"lag", 1}}), "",
                     "bit 0 of x[n+4] and bit 2 of x[n+13] are coupled");
  EXPECT_THAT(pair.finding, ::testing::EndsWith("(n is a multiple of 10)"));

  // x^127 + x + 1 is primitive and 2^127 - 1 is prime, so every 10th term has the same degree.
  const auto lfsr = with_bits(kOctal, 2, 127,
                              [](const auto& x) { return x[x.size() - 127] ^ x[x.size() - 126]; });
  EXPECT_EQ(run_check("linear-complexity", kOctal, lfsr, 20000)[0].finding,
            "bit 1 of every 10th value follows an LFSR of degree 127");
}

TEST(Distances, AreTrueOrSaidToBeRoughWhereWordsAreDropped) {
  // Fourteen throws make a word, so a replay of 7,000 falls into the same words within a block.
  expect_finding(run_check("equal-values", kDice, echoed_bits(kDice, 7, 7000), 16000), "lag",
                 "x[n] = x[n-7000] was seen");

  const WordLayout layout(kDice);
  std::vector<std::uint64_t> words;
  layout.to_words(values_of(sound(kDice, 1), 1'400'000), words);
  EXPECT_NEAR(layout.values_in(static_cast<double>(words.size())), 1'400'000, 4000);
  EXPECT_EQ(layout.word_text(-2), Text("x[n-about 28]"));
}

TEST(Distances, SkipReasonsCountValues) {
  EXPECT_EQ(run_check("linear-complexity", kOctal, sound(kOctal, 1), 100)[0].skip_reason,
            "needs at least 640 values, and had about 100");
  EXPECT_EQ(run_check("linear-complexity", kOctal, sound(kOctal, 1), 640)[0].skip_reason, "");
  EXPECT_THAT(run_check("linear-complexity", kDice, sound(kDice, 1), 100)[0].skip_reason,
              ::testing::MatchesRegex("needs about 9[0-9][0-9] values, and had about [0-9]+"));
}

}  // namespace
}  // namespace rngaudit::testing
