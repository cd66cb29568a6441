#include <fmt/format.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

#include <numeric>

#include "battery/checks/variates/moment_scores.hpp"
#include "battery/modes/variate_run.hpp"
#include "battery/stats/score_sum.hpp"
#include "engines/variates/ranker.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {
namespace {

using GslEngine = std::unique_ptr<gsl_rng, decltype(&gsl_rng_free)>;
GslEngine gsl_engine() { return {gsl_rng_alloc(gsl_rng_mt19937), gsl_rng_free}; }

// The statistics of all dist- checks on one block of variates, by their ids.
std::map<std::string, ShownStatistic> judge_variates(const Law& law, Ranker& ranker,
                                                     const std::vector<double>& values) {
  Block block(Domain::of_reals(65536));
  for (const double value : values) block.variate_buffer().push_back(ranker.rank(value));
  std::map<std::string, ShownStatistic> statistics;
  for (const CheckConfig& config : variate_checks_for(law)) {
    const auto check = find_check_type(config.test)->make({}, config.parameters);
    check->consume(block);
    for (const ShownStatistic& statistic : shown(check->evaluate()))
      statistics[config.test + "/" + statistic.name] = statistic;
  }
  return statistics;
}

std::map<std::string, ShownStatistic> judge_variates(const std::string& spec,
                                                     const std::vector<double>& values) {
  const auto law = parse_law(spec);
  Ranker ranker(*law, {});
  return judge_variates(*law, ranker, values);
}

TEST(Variates, ExtremesHaveTheChancesOfOrderStatistics) {
  const auto statistics = judge_variates("normal", {0.3, -1, 7, 0.5});
  const double low = gsl_cdf_ugaussian_P(-1), high = gsl_cdf_ugaussian_Q(7);
  EXPECT_NEAR(right_p(statistics.at("dist-tails/highest")) / (4 * high), 1, 1e-6);
  EXPECT_NEAR(right_p(statistics.at("dist-tails/lowest")), std::pow(1 - low, 4), 1e-9);
  EXPECT_NEAR(right_p(statistics.at("dist-tails/reach")), gsl_cdf_beta_Q(low + high, 2, 3), 1e-9);
}

TEST(Variates, ADieIsJudgedByItsOwnCounts) {
  std::vector<double> rolls;
  for (const auto& [face, count] : {std::pair(2, 280), {4, 540}, {7, 180}}) {
    rolls.insert(rolls.end(), count, face);
  }
  const auto statistics = judge_variates("discrete:2=0.3,4=0.5,7=0.2", rolls);
  const double chi_square = 400.0 / 300 + 1600.0 / 500 + 400.0 / 200;
  EXPECT_NEAR(statistics.at("dist-fit/cells").value, chi_square, 1e-9);
  EXPECT_NEAR(right_p(statistics.at("dist-fit/cells")), gsl_cdf_chisq_Q(chi_square, 2), 1e-6);
  EXPECT_NEAR(statistics.at("dist-fit/distance").value, 0.02, 1e-12);
  EXPECT_NEAR(statistics.at("dist-moments/mean").value, 3.98, 1e-12);
  EXPECT_NEAR(statistics.at("dist-moments/sd").value, std::sqrt(18.58 - 3.98 * 3.98), 1e-12);
  // Two moments fix a law of three values.
  EXPECT_FALSE(statistics.at("dist-moments/skewness").skip_reason.empty());
}

TEST(Variates, AreSkippedInARunWithoutThem) {
  for (const CheckType& type : check_types()) {
    if (!type.traits.reads_variates) continue;
    for (const ShownStatistic& statistic : run_check(type.name, {}, sound({}, 1), 100)) {
      EXPECT_EQ(statistic.skip_reason, "needs variates, and --dist");
    }
  }
}

TEST(SlowVariates, TailsAreHonestForSoundSamplers) {
  struct Case {
    std::string spec;
    Rounding rounding;
    std::function<double(gsl_rng*)> draw;
  };
  const std::vector<Case> cases = {
      {"normal", {}, [](gsl_rng* bits) { return gsl_ran_gaussian(bits, 1); }},
      {"lognormal:sigma=2", {}, [](gsl_rng* bits) { return gsl_ran_lognormal(bits, 0, 2); }},
      {"exponential",
       {.last_place = 0},
       [](gsl_rng* bits) { return std::round(gsl_ran_exponential(bits, 1)); }},
      {"poisson:mean=0.3", {}, [](gsl_rng* bits) { return gsl_ran_poisson(bits, 0.3); }}};
  constexpr int kRuns = 1000;
  const GslEngine bits = gsl_engine();
  for (const Case& each : cases) {
    const auto law = parse_law(each.spec);
    Ranker ranker(*law, each.rounding);
    std::map<std::string, std::vector<double>> tails;
    std::vector<double> values(500);
    for (int run = 0; run < kRuns; ++run) {
      for (double& value : values) value = each.draw(bits.get());
      for (const auto& [id, statistic] : judge_variates(*law, ranker, values)) {
        tails[id + " right"].push_back(statistic.tails.log_right);
        tails[id + " left"].push_back(statistic.tails.log_left.value_or(0));
      }
    }
    for (const auto& [name, logs] : tails) {
      for (const double level : {1e-7, 0.01, 0.1, 0.5}) {
        const auto hits = static_cast<unsigned>(
            std::ranges::count_if(logs, [&](double log_p) { return !(log_p > std::log(level)); }));
        EXPECT_TRUE(hits == 0 ||
                    (level > 1e-7 && gsl_cdf_binomial_Q(hits - 1, level, kRuns) > 1e-6))
            << each.spec << " " << name << ": " << hits << " are below " << level;
      }
    }
  }
}

// P(sum >= target) by importance sampling, from chances that are tilted to have that mean.
double sampled_tail(const std::vector<double>& chances, const std::vector<double>& scores,
                    unsigned draws, double target, gsl_rng* bits) {
  const double top = *std::ranges::max_element(scores);
  std::vector<double> tilted(chances.size());
  double low = 0, high = 700 / top, tilt = 0, mass = 0;
  for (int round = 0; round < 50; ++round) {
    tilt = (low + high) / 2;
    for (std::size_t i = 0; i < tilted.size(); ++i) {
      tilted[i] = chances[i] * std::exp(tilt * scores[i]);
    }
    mass = std::accumulate(tilted.begin(), tilted.end(), 0.0);
    const double mean =
        std::inner_product(tilted.begin(), tilted.end(), scores.begin(), 0.0) / mass;
    (draws * mean < target ? low : high) = tilt;
  }
  constexpr int kSamples = 1500;
  std::vector<unsigned> counts(chances.size());
  double total = 0;
  for (int sample = 0; sample < kSamples; ++sample) {
    gsl_ran_multinomial(bits, counts.size(), draws, tilted.data(), counts.data());
    const double sum = std::inner_product(counts.begin(), counts.end(), scores.begin(), 0.0);
    if (sum >= target) total += std::exp(draws * std::log(mass) - tilt * sum);
  }
  return total / kSamples;
}

TEST(SlowVariates, MomentsHoldAtOneInATrillion) {
  const GslEngine bits = gsl_engine();
  double least = 1, most = 1;
  for (const char* spec : {"normal", "exponential", "lognormal:sigma=2", "poisson:mean=0.5"}) {
    for (const unsigned draws : {64, 1000, 1000000}) {
      MomentScores cells = moment_scores(*parse_law(spec), draws);
      for (std::vector<double>& scores : cells.scores) {
        for (int side = 0; side < 2; ++side) {
          for (double& score : scores) score = -score;
          const auto claimed = [&](double sum) {
            return std::exp(score_sum_tails(cells.chances, scores, draws, sum).log_right);
          };
          double low = 0, high = 0.999 * draws * *std::ranges::max_element(scores);
          high = std::min(high, 30 * std::sqrt(draws));
          for (int round = 0; round < 12; ++round) {
            const double middle = (low + high) / 2;
            (claimed(middle) > 1e-12 ? low : high) = middle;
          }
          const double ratio =
              claimed(high) / sampled_tail(cells.chances, scores, draws, high, bits.get());
          EXPECT_GT(ratio, 0.7) << spec << ", " << draws << " draws";
          least = std::min(least, ratio);
          most = std::max(most, ratio);
        }
      }
    }
  }
  RecordProperty("ratios", fmt::format("{:.2f} to {:.2f}", least, most));
}

}  // namespace
}  // namespace rngaudit::testing
