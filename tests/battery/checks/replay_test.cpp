// Stretches that come twice, and single values that come too often or too seldom.
#include <gmock/gmock.h>

#include <bit>
#include <numbers>

#include "engines/variates/variate_source.hpp"
#include "support/units.hpp"
#include "tests/battery/checks/flawed_generators.hpp"

namespace rngaudit::testing {
namespace {

using ::testing::HasSubstr;

StatisticResult result_of_one(const CheckConfig& check, Source& source, const std::string& id) {
  const RunResult run =
      run_battery(source, {.checks = {check}}, {.threads = 1, .keep_going = true});
  return *std::ranges::find(run.results, id, &StatisticResult::id);
}

StatisticResult judged_values(const std::string& id, const Domain& domain,
                              const std::vector<std::uint64_t>& values) {
  TestSource source(domain, replay(values), values.size());
  return result_of_one(default_check(id.substr(0, id.find('/'))), source, id);
}

template <class Value>
void copy_from_earlier(std::vector<Value>& values, std::size_t first, std::size_t count,
                       std::size_t lag) {
  for (std::size_t at = first; at < first + count; ++at) values[at] = values[at - lag];
}

std::string lag_words(std::uint64_t lag, const std::string& unit = "values") {
  return "what it gave " + format_count(lag) + " " + unit + " earlier";
}

TEST(Replays, AreFoundAtAnyLagInAnyRange) {
  SoundBits choices(1);
  for (const Domain& domain :
       {Domain::of_bits(1), Domain::of_range(0, 2), kDice, Domain::of_bits(3),
        Domain::of_range(0, 99), Domain::of_bits(8), Domain::of_range(1, 1000), kWords16,
        Domain::of_bits(31), Domain::of_reals(1ULL << 53), kWords64}) {
    for (const std::uint64_t scale : {200, 3000, 50'000}) {
      const std::uint64_t lag = scale + choices() % scale;
      std::vector<std::uint64_t> values = values_of(sound(domain, lag), 2 * lag);
      copy_from_earlier(values, lag, lag, lag);
      const StatisticResult found = judged_values("repeats", domain, values);
      EXPECT_EQ(found.verdict, StatisticVerdict::kFail) << describe(domain) << " at " << lag;
      EXPECT_THAT(found.finding, HasSubstr(lag_words(lag))) << describe(domain);
      EXPECT_THAT(found.finding, HasSubstr("periodic")) << describe(domain);
    }
  }
}

TEST(Replays, OfAShortStretchArePlacedLongAfterTheStart) {
  for (const Domain& domain : {Domain::of_bits(1), kDice}) {
    std::vector<std::uint64_t> values = values_of(sound(domain, 2), 3'000'000);
    copy_from_earlier(values, 2'900'000, 4000, 2'345'679);
    const StatisticResult found = judged_values("repeats", domain, values);
    EXPECT_THAT(found.finding, ::testing::StartsWith("the stream replays a block"));
    EXPECT_THAT(found.finding, HasSubstr(lag_words(2'345'679)));
    EXPECT_GE(found.where.value_or(Place()).first, 2'900'000U - 2);
    EXPECT_LT(found.where.value_or(Place()).last, 2'904'000U);
  }
}

TEST(Replays, OfBytesNeedNotKeepInStepWithTheWords) {
  std::vector<std::uint64_t> bytes = values_of(sound(Domain::of_bits(8), 3), 200'008);
  copy_from_earlier(bytes, 100'003, 100'003, 100'003);
  std::vector<std::uint64_t> words(bytes.size() / 4);
  for (std::size_t at = 0; at < bytes.size(); ++at) words[at / 4] |= bytes[at] << at % 4 * 8;
  EXPECT_THAT(judged_values("repeats", kWords32, words).finding,
              HasSubstr(lag_words(100'003, "bytes")));
}

TEST(Replays, NeedNoMarkInAShortCycle) {
  std::vector<std::uint64_t> values = values_of(sound(kWords32, 4), 700'000);
  for (std::size_t at = 600'000; at < 600'101; ++at) values[at] |= 0x01010101;
  copy_from_earlier(values, 600'101, 99'899, 101);
  EXPECT_THAT(judged_values("repeats", kWords32, values).finding, HasSubstr(lag_words(101)));
}

// 600 symbols make at most 600^2 comparisons, and no key has more than twice its share of 2^-128.
TEST(Replays, HaveAUnionBoundForTheirPValue) {
  std::vector<std::uint64_t> values = values_of(sound(kDice, 5), 600);
  copy_from_earlier(values, 300, 300, 300);
  EXPECT_NEAR(judged_values("repeats", kDice, values).log10_p,
              std::log10(360'000.0) - 127 * std::log10(2.0), 1e-9);
}

StatisticResult judged_variates(const std::string& law, const std::vector<double>& variates,
                                const std::string& id = "dist-repeats") {
  struct Reader final : NumberReader {
    std::size_t read(std::span<Number> numbers, const Cancelled&) override {
      numbers = numbers.first(std::min(numbers.size(), rest.size()));
      for (std::size_t at = 0; at < numbers.size(); ++at)
        numbers[at] = {.digits = std::bit_cast<std::uint64_t>(rest[at]),
                       .form = Number::Form::kDouble};
      rest = rest.subspan(numbers.size());
      return numbers.size();
    }
    FaultPlace locate(std::uint64_t) const override { return {}; }
    std::span<const double> rest;
  };
  auto reader = std::make_unique<Reader>();
  reader->rest = variates;
  const std::string test = id.substr(0, id.find('/'));
  const auto source = rank_numbers(parse_law(law), {std::move(reader)}, kDefaultRankBits, {});
  return result_of_one({test, "", parameters_of(test, {{"dist", law}})}, *source, id);
}

TEST(Replays, AreFoundAmongDiscreteAndRoundedVariatesAndNotInSoundOnes) {
  const std::map<std::string, double (*)(double)> samplers = {
      {"binomial:n=1,p=0.1", [](double u) { return u < 0.1 ? 1.0 : 0.0; }},
      {"binomial:n=1,p=0.002", [](double u) { return u < 0.002 ? 1.0 : 0.0; }},
      {"exponential", [](double u) { return std::round(-10 * std::log1p(-u)) / 10; }},
      {"uniform", [](double u) { return u; }}};
  for (const auto& [law, sampler] : samplers) {
    SoundBits bits(6);
    std::vector<double> variates(100'000);
    for (double& variate : variates) variate = sampler(static_cast<double>(bits() >> 11) * 0x1p-53);
    EXPECT_EQ(judged_variates(law, variates).p_value, 1) << law;
    copy_from_earlier(variates, 25'001, 74'999, 25'001);
    const StatisticResult found = judged_variates(law, variates);
    EXPECT_EQ(found.verdict, StatisticVerdict::kFail) << law;
    EXPECT_THAT(found.finding, HasSubstr(lag_words(25'001))) << law;
  }
}

TEST(Replays, OfOneOrAFewDiscreteVariatesAreFoundLateInTheStream) {
  SoundBits bits(10);
  std::vector<double> variates(400'000);
  for (double& variate : variates) variate = static_cast<double>(std::popcount(bits() & 3));
  std::fill_n(&variates[300'000], 102, 1);
  variates[300'000] = variates[300'101] = 0;
  const StatisticResult stuck =
      judged_variates("binomial:n=2,p=0.5", variates, "dist-repeats/stuck");
  EXPECT_EQ(stuck.finding, "1 comes 100 times in a row");
  EXPECT_EQ(stuck.where, (Place{300'001, 300'100}));
  EXPECT_NEAR(stuck.log10_p, std::log10(400'000.0) - 99 * std::log10(2.0), 1e-4);

  copy_from_earlier(variates, 300'102, 200, 3);
  EXPECT_THAT(judged_variates("binomial:n=2,p=0.5", variates).finding, HasSubstr(lag_words(3)));
}

TEST(Replays, AreNotCalledPeriodicForEndingWithTheStream) {
  std::vector<std::uint64_t> values = values_of(sound(kWords32, 11), kBlockValues);
  copy_from_earlier(values, kBlockValues - 2000, 2000, 10'000);
  EXPECT_THAT(judged_values("repeats", kWords32, values).finding, HasSubstr("replays a block"));
}

// ln P(X >= count) for a binomial X far above its mean, term by term.
double log_binomial_sum(double trials, double chance, double count) {
  const auto log_term = [&](double k) {
    return std::lgamma(trials + 1) - std::lgamma(k + 1) - std::lgamma(trials - k + 1) +
           k * std::log(chance) + (trials - k) * std::log1p(-chance);
  };
  double sum = 0;
  for (int more = 0; more < 200; ++more) sum += std::exp(log_term(count + more) - log_term(count));
  return log_term(count) + std::log(sum);
}

TEST(SingleValues, OneThatComesTooOftenIsNamedInAnyRange) {
  constexpr std::size_t kValues = 300'000;
  for (const auto& [most, extra] : std::map<Int128, std::size_t>{
           {199, 500}, {999, 300}, {99'999, 40}, {999'999'999, 7}, {999'999'999'999'999, 5}}) {
    const Domain domain = Domain::of_range(0, most);
    std::vector<std::uint64_t> values = values_of(sound(domain, 7), kValues);
    for (std::size_t at = 1; at <= extra; ++at) values[kValues / extra * at - 1] = 77;
    const auto count = static_cast<double>(std::ranges::count(values, 77));
    const auto range = static_cast<double>(domain.size());
    const StatisticResult found = judged_values("common-values/any", domain, values);
    EXPECT_EQ(found.verdict, StatisticVerdict::kFail) << describe(domain);
    EXPECT_THAT(found.finding, ::testing::StartsWith("77 comes"));
    EXPECT_NEAR(found.log10_p * std::numbers::ln10,
                std::log(range) + log_binomial_sum(kValues, 1 / range, count), 1e-4);
  }
}

TEST(SingleValues, OneThatNeverComesIsNamed) {
  const Domain domain = Domain::of_range(1, 5000);
  std::vector<std::uint64_t> values = values_of(sound(domain, 8), 300'000);
  std::erase(values, 1233);
  const StatisticResult found = judged_values("common-values/rare", domain, values);
  EXPECT_EQ(found.finding, "1234 comes 0 times, where 60 were expected");
  EXPECT_NEAR(found.log10_p,
              std::log10(5000.0) + static_cast<double>(values.size()) * std::log10(0.9998), 1e-6);
}

TEST(Echo, NamesTheLagFromWhichSingleValuesAreCopied) {
  for (const Domain& domain : {Domain::of_bits(1), kDice, Domain::of_bits(12), kWords64}) {
    for (const std::size_t lag : {101, 4096}) {
      std::vector<std::uint64_t> values = values_of(sound(domain, lag), 40'000);
      SoundBits coin(12);
      for (std::size_t at = lag; at < values.size(); ++at) {
        if (coin() % 10 == 0) values[at] = values[at - lag];
      }
      const StatisticResult found = judged_values("echo", domain, values);
      EXPECT_THAT(found.finding, HasSubstr("x[n-" + std::to_string(lag) + "] "))
          << describe(domain);
      // The search has seen the first 12,288.
      double hits = 0;
      for (std::size_t at = 12'288; at < values.size(); ++at)
        hits += values[at] == values[at - lag];
      EXPECT_EQ(found.value, hits);
      if (domain != kDice) continue;
      EXPECT_NEAR(found.log10_p * std::numbers::ln10, log_binomial_sum(27'712, 1.0 / 6, hits),
                  1e-3);
    }
  }
}

TEST(Dents, NameAValueOfALawThatIsMissingOrTooCommon) {
  const auto lack = [](const std::vector<double>& variates) {
    return judged_variates("geometric:p=0.001,start=1", variates, "dist-dents/lack");
  };
  SoundBits bits(13);
  std::vector<double> variates(200'000);
  for (double& variate : variates)
    variate = std::ceil(std::log(static_cast<double>(bits() | 1) * 0x1p-64) / std::log(0.999));
  EXPECT_EQ(lack(variates).verdict, StatisticVerdict::kPass);
  std::vector<double> fewer = variates;
  std::erase(fewer, 256);
  // The value fills 50.8 cells, and the widest stretch within it has 50. There are 24 widths.
  EXPECT_THAT(lack(fewer).finding, HasSubstr("near 256: a narrow stretch there is hit 0 times"));
  EXPECT_NEAR(
      lack(fewer).log10_p,
      std::log10(24 * 65'536.0) + static_cast<double>(fewer.size()) * std::log10(1 - 50.0 / 65'536),
      0.01);
  std::ranges::replace(variates, 900, 256);
  std::ranges::replace(variates, 901, 256);
  const StatisticResult excess =
      judged_variates("geometric:p=0.001,start=1", variates, "dist-dents/excess");
  EXPECT_EQ(excess.verdict, StatisticVerdict::kFail);
  EXPECT_THAT(excess.finding, HasSubstr("near 256:"));
}

TEST(SlowDents, AreHonest) {
  std::vector<double> log_p;
  for (std::uint64_t run = 0; run < kLeastHonestyRuns; ++run) {
    SoundBits bits(run);
    std::vector<double> variates(5000);
    for (double& variate : variates) variate = std::popcount(bits());
    const char* const id = run % 2 == 0 ? "dist-dents/excess" : "dist-dents/lack";
    log_p.push_back(judged_variates("binomial:n=64,p=0.5", variates, id).log10_p *
                    std::numbers::ln10);
  }
  EXPECT_THAT(levels_exceeded(log_p, kLeastHonestyRuns), ::testing::IsEmpty());
}

TEST(SlowEcho, IsHonest) {
  for (const Domain& domain : {Domain::of_bits(1), kDice, Domain::of_range(0, 299)})
    expect_honest("echo", domain, 3000, 400);
}

TEST(SlowSingleValues, AreHonest) {
  expect_honest("common-values", kDice, 200, 400);
  expect_honest("common-values", Domain::of_range(0, 999), 20'000, 400);
  expect_honest("common-values", Domain::of_range(0, 2'000'000), 20'000, 400);
}

TEST(Words, KeepTheirPhaseAcrossBlocks) {
  for (const int bits : {3, 5, 6, 9, 10}) {
    const Domain domain = Domain::of_bits(bits);
    const std::vector<std::uint64_t> values = values_of(sound(domain, 9), 3 * kBlockValues + 7);
    std::vector<std::uint64_t> words, expected(values.size() / (32 / bits));
    for (std::size_t at = 0; at < expected.size() * (32 / bits); ++at)
      expected[at / (32 / bits)] |= values[at] << at % (32 / bits) * bits;
    Block block(domain);
    for (std::size_t start = 0; start < values.size(); start += kBlockValues) {
      const auto part =
          std::span(values).subspan(start, std::min(kBlockValues, values.size() - start));
      block.set_lead_in(block.tail());
      std::ranges::copy(part, block.buffer().begin());
      block.assign(start, part.size());
      words.insert(words.end(), block.words().begin(), block.words().end());
    }
    EXPECT_EQ(words, expected) << bits;
  }
}

}  // namespace
}  // namespace rngaudit::testing
