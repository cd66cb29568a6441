#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gsl/gsl_cdf.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <bit>
#include <cmath>
#include <functional>
#include <random>

#include "engines/variates/ranker.hpp"
#include "input/text/parse_number.hpp"
#include "support/error.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit {
namespace {

struct KnownLaw {
  std::string spec;
  std::function<Split(double)> split;  // By GSL.
  std::array<double, 4> moments;       // By SciPy.
};

template <auto Lower, auto Upper, class... Parameters>
std::function<Split(double)> gsl_split(Parameters... parameters) {
  return [=](double x) { return Split{Lower(x, parameters...), Upper(x, parameters...)}; };
}

template <auto Lower, auto Upper, class... Parameters>
std::function<Split(double)> gsl_count_split(Parameters... parameters) {
  return [=](double x) {
    const auto count = static_cast<unsigned>(x);
    return Split{Lower(count, parameters...), Upper(count, parameters...)};
  };
}

std::vector<KnownLaw> known_laws() {
  return {{"uniform:a=0,b=10",
           gsl_split<gsl_cdf_flat_P, gsl_cdf_flat_Q>(0.0, 10.0),
           {5, 2.886751, 0, 1.8}},
          {"normal:sd=3", gsl_split<gsl_cdf_gaussian_P, gsl_cdf_gaussian_Q>(3.0), {0, 3, 0, 3}},
          {"exponential:rate=2",
           gsl_split<gsl_cdf_exponential_P, gsl_cdf_exponential_Q>(0.5),
           {0.5, 0.5, 2, 9}},
          {"gamma:shape=2.5,rate=4",
           gsl_split<gsl_cdf_gamma_P, gsl_cdf_gamma_Q>(2.5, 0.25),
           {0.625, 0.3952847, 1.264911, 5.4}},
          {"beta:alpha=2,beta=5",
           gsl_split<gsl_cdf_beta_P, gsl_cdf_beta_Q>(2.0, 5.0),
           {0.2857143, 0.1597191, 0.5962848, 2.88}},
          {"lognormal:mu=1,sigma=1/2",
           gsl_split<gsl_cdf_lognormal_P, gsl_cdf_lognormal_Q>(1.0, 0.5),
           {3.080217, 1.641572, 1.75019, 8.898446}},
          {"weibull:shape=1.5,scale=2",
           gsl_split<gsl_cdf_weibull_P, gsl_cdf_weibull_Q>(2.0, 1.5),
           {1.805491, 1.225872, 1.071987, 4.390404}},
          {"poisson:mean=4",
           gsl_count_split<gsl_cdf_poisson_P, gsl_cdf_poisson_Q>(4.0),
           {4, 2, 0.5, 3.25}},
          {"binomial:n=100,p=0.3",
           gsl_count_split<gsl_cdf_binomial_P, gsl_cdf_binomial_Q>(0.3, 100U),
           {30, 4.582576, 0.08728716, 2.987619}},
          {"geometric:p=0.25,start=1",
           gsl_count_split<gsl_cdf_geometric_P, gsl_cdf_geometric_Q>(0.25),
           {4, 3.464102, 2.020726, 9.083333}}};
}

TEST(Laws, AgreeWithGslFarIntoBothTails) {
  for (const KnownLaw& known : known_laws()) {
    const auto law = parse_law(known.spec);
    for (const double tail : {0.4, 0.1, 1e-3, 1e-6, 1e-12}) {
      for (const Split place : {Split::lower(tail), Split::upper(tail)}) {
        SCOPED_TRACE(fmt::format("{} at {}", known.spec, place.below));
        const double x = law->quantile(place);
        const Split ideal = known.split(x);
        EXPECT_NEAR(law->split(x).below / ideal.below, 1, 1e-4);
        EXPECT_NEAR(law->split(x).above / ideal.above, 1, 1e-3);
        if (law->info().discrete) {
          EXPECT_LE(ideal.above, place.above);
          EXPECT_TRUE(x == law->info().least || known.split(x - 1).above > place.above);
        } else {
          EXPECT_NEAR(std::min(ideal.below, ideal.above) / tail, 1, 1e-3);
        }
      }
    }
    for (std::size_t i = 0; i < 4; ++i) {
      EXPECT_NEAR(law->info().moments[i], known.moments[i], 1e-5) << known.spec << i;
    }
    EXPECT_EQ(parse_law(law->info().spec)->info().moments, law->info().moments);
  }
}

TEST(Laws, ATableIsSortedAndMayHoldFractions) {
  const auto law = parse_law("discrete:7=0.2, -1/3=0.3,4=1/2,9=0");
  EXPECT_THAT(law->info().table, ::testing::ElementsAre(-1.0 / 3, 4, 7));
  EXPECT_DOUBLE_EQ(law->split(4).below, 0.8);
  EXPECT_DOUBLE_EQ(law->split(3.9).above, 0.7);
  EXPECT_EQ(law->quantile(Split::lower(0.29)), -1.0 / 3);
  EXPECT_EQ(law->quantile(Split::lower(0.31)), 4);
  EXPECT_EQ(law->quantile(Split::upper(1e-30)), 7);
  EXPECT_DOUBLE_EQ(law->info().moments[0], 3.3);
  EXPECT_EQ(law->atom_at(-0.333333), -1.0 / 3);
  EXPECT_FALSE(law->atom_at(9));
  EXPECT_FALSE(law->atom_at(4.000001));
}

TEST(Laws, AnyParametersAreRefusedOrRankAnyValue) {
  const std::vector<std::string> forms = {"uniform:a={},b={}",
                                          "normal:mean={},sd={}",
                                          "exponential:rate={}",
                                          "gamma:shape={},scale={}",
                                          "beta:a={},b={}",
                                          "lognormal:mu={},sigma={}",
                                          "weibull:shape={},scale={}",
                                          "poisson:mean={}",
                                          "binomial:n={},p={}",
                                          "geometric:p={}",
                                          "discrete:{}=0.5,{}=0.5"};
  const std::vector<double> numbers = {-1e50,    -1, 0,  1e-50, 1e-9, 0.01, 0.05, 0.5,
                                       1 - 1e-9, 1,  10, 1000,  1e5,  1e6,  1e9,  1e50};
  EXPECT_TRUE(rc::check([&](const std::vector<std::uint64_t>& patterns) {
    const double first = *rc::gen::elementOf(numbers), second = *rc::gen::elementOf(numbers);
    std::unique_ptr<Law> law;
    try {
      law = parse_law(fmt::format(fmt::runtime(*rc::gen::elementOf(forms)), first, second));
    } catch (const Error&) {
      RC_DISCARD("refused");
    }
    std::vector<double> values = {INFINITY, -INFINITY, NAN, 1.7e308, -1.7e308, 5e-324};
    values.insert(values.end(), numbers.begin(), numbers.end());
    for (const std::uint64_t bits : patterns) {
      values.push_back(std::bit_cast<double>(bits * 0x9e3779b97f4a7c15));
    }
    for (const double tail : {0x1p-65, 1e-9, 0.5}) {
      values.push_back(law->quantile(Split::lower(tail)));
      values.push_back(law->quantile(Split::upper(tail)));
      RC_ASSERT(std::isfinite(values.back() + values.end()[-2]));
    }
    Ranker ranker(*law, {});
    for (const double value : values) {
      const Split rank = ranker.rank(value).rank;
      RC_LOG() << law->info().spec << " at " << value << "\n";
      RC_ASSERT(rank.below >= 0 && rank.above >= 0 && std::abs(rank.below + rank.above - 1) < 1e-6);
    }
  }));
}

// Normal variates, as a reader would see them after printing.
template <class Real>
std::vector<Number> printed_normals(const char* format, double mean, double sd, int decimals = 99,
                                    std::size_t count = 16384) {
  std::mt19937_64 bits(1);
  std::vector<Number> numbers(count);
  for (Number& number : numbers) {
    double x = mean + gsl_cdf_gaussian_Pinv(static_cast<double>(bits() >> 11) * 0x1p-53, sd);
    if (decimals < 99) x = std::round(x * std::pow(10, decimals)) / std::pow(10, decimals);
    const std::string text = fmt::format(fmt::runtime(format), static_cast<Real>(x));
    parse_number((text + std::string(16, ' ')).c_str(), {}, number);
  }
  return numbers;
}

TEST(Rounding, IsReadFromTheValuesHoweverTheyAreWritten) {
  const auto of = [](const std::vector<Number>& sample) {
    return infer_rounding(sample).describe();
  };
  EXPECT_EQ(of(printed_normals<double>("{}", 0, 1)), "");
  EXPECT_EQ(of(printed_normals<double>("{:.4f}", 0, 1)), "rounded to 4 decimals");
  EXPECT_EQ(of(printed_normals<double>("{:.4f}", 5, 0.5)), "rounded to 4 decimals");
  EXPECT_EQ(of(printed_normals<double>("{}", 0, 1, 4)), "rounded to 4 decimals");
  EXPECT_EQ(of(printed_normals<double>("{:.18e}", 0, 1, 4)), "rounded to 4 decimals");
  EXPECT_EQ(of(printed_normals<double>("{:.0f}", 100, 15)), "rounded to whole numbers");
  EXPECT_EQ(of(printed_normals<double>("{:g}", 0, 1)), "rounded to 6 significant digits");
  EXPECT_EQ(of(printed_normals<double>("{:.2e}", 0, 1e9)), "rounded to 3 significant digits");
  EXPECT_EQ(of(printed_normals<double>("{}", 1e6, 1000)), "");
  EXPECT_EQ(of(printed_normals<double>("{:.4f}", 1000, 1)), "rounded to 4 decimals");
  EXPECT_EQ(of(printed_normals<float>("{:.4f}", 1000, 1)),
            "rounded to 4 decimals and single precision");
  for (const char* format : {"{}", "{:.9g}", "{:.18e}"}) {
    EXPECT_EQ(of(printed_normals<float>(format, 0, 1)), "rounded to single precision") << format;
  }
}

TEST(Rounding, LaterValuesSettleDecimalsAgainstDigits) {
  // These all lie between 1 and 10.
  const Rounding open = infer_rounding(printed_normals<double>("{:.1f}", 5, 0.5));
  EXPECT_DOUBLE_EQ(open.interval_of(10).high, 10.5);
  EXPECT_DOUBLE_EQ(open.interval_of(0.7).high, 0.75);
  Rounding decimals = open, digits = open, strays = open;
  EXPECT_FALSE(decimals.learn_from(11));
  EXPECT_TRUE(decimals.learn_from(10.3));
  EXPECT_DOUBLE_EQ(decimals.interval_of(10).high, 10.05);
  EXPECT_TRUE(digits.learn_from(0.73));
  EXPECT_DOUBLE_EQ(digits.interval_of(0.7).high, 0.705);
  EXPECT_DOUBLE_EQ(digits.interval_of(10).high, 10.5);
  EXPECT_FALSE(strays.learn_from(5.4321));
}

TEST(Rounding, LaterValuesShowFloatsBehindShortDecimals) {
  const auto after_many = [](const std::vector<Number>& sample) {
    Rounding rounding{.last_place = -3};
    for (const Number& number : sample) rounding.learn_from(to_double(number));
    return rounding.describe();
  };
  // Each decimal stands for 16 or 17 floats, which adds 1/2,300 to the log odds.
  EXPECT_EQ(after_many(printed_normals<float>("{:.3f}", 1000, 1, 99, 150000)),
            "rounded to 3 decimals and single precision");
  EXPECT_EQ(after_many(printed_normals<double>("{:.3f}", 1000, 1, 99, 150000)),
            "rounded to 3 decimals");
}

TEST(Rounding, NeighbouringIntervalsMeet) {
  const Rounding three_digits{.digits = 3};
  EXPECT_DOUBLE_EQ(three_digits.interval_of(0.001).low, 0.0009995);
  EXPECT_DOUBLE_EQ(three_digits.interval_of(0.001).high, 0.001005);
  EXPECT_DOUBLE_EQ(three_digits.interval_of(-999).low, -999.5);
  EXPECT_DOUBLE_EQ(three_digits.interval_of(-1000).high, -999.5);
  EXPECT_DOUBLE_EQ(Rounding{.last_place = -4}.interval_of(0).low, -0.00005);
  EXPECT_TRUE(rc::check([](std::int32_t whole, std::int8_t exponent, bool floats) {
    double x = std::ldexp(whole, exponent / 2);
    if (floats) x = static_cast<float>(x);
    const Rounding rounding{.floats = floats};
    const Interval here = rounding.interval_of(x);
    RC_ASSERT(here.low <= x && x <= here.high);
    RC_ASSERT(rounding.interval_of(here.high + (here.high - here.low) / 4).low == here.high);
  }));
}

TEST(Ranker, SpreadsAValueEvenlyOverItsRanks) {
  const auto law = parse_law("normal");
  Ranker ranker(*law, {.last_place = 0});
  const double low = gsl_cdf_ugaussian_P(0.5), high = gsl_cdf_ugaussian_P(1.5);
  std::array<int, 10> counts{};
  for (int i = 0; i < 100000; ++i) {
    ++counts.at(static_cast<std::size_t>(10 * (ranker.rank(1).rank.below - low) / (high - low)));
  }
  for (const int count : counts) EXPECT_NEAR(count, 10000, 500);
}

TEST(Ranker, AllowsTheEndsOfTheSupportButNothingBeyond) {
  const auto law = parse_law("uniform:a=0.1,b=0.3");
  EXPECT_TRUE(Ranker(*law, {.floats = true}).rank(0.3F).possible);
  EXPECT_FALSE(Ranker(*law, {}).rank(0.3F).possible);
  const auto gamma = parse_law("gamma:shape=0.9");
  EXPECT_GT(Ranker(*gamma, {}).rank(0).rank.below, 1e-12);
  EXPECT_FALSE(Ranker(*gamma, {}).rank(-1e-300).possible);
}

}  // namespace
}  // namespace rngaudit
