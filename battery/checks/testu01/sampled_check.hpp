#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "battery/check.hpp"
#include "battery/checks/testu01/word_view.hpp"

namespace rngaudit::battery::testu01 {

using Words = std::span<const std::uint32_t>;

// What all of TestU01's tests share: they draw a fixed number of samples, do so once or several
// times over, and have no result before the end.
class SampledCheck : public Check {
 public:
  void consume(const Block& block) final;
  std::vector<Statistic> evaluate() final;
  bool finished() const final;
  std::uint64_t values_missing() const final;
  std::size_t values_unused() const final { return unused_; }

 protected:
  SampledCheck(const engines::Domain& domain, const Parameters& parameters,
               std::vector<std::string> names, double words_per_sample);

  // Reads from the start of `words`, calling count_samples() for at most samples_left() samples,
  // and returns how many words it used, at least one.
  virtual std::size_t read(Words words) = 0;
  // How many words of an unfinished sample are known to count toward it.
  virtual std::size_t words_held() const { return 0; }
  // A bound on the standard deviation of the words in a sample.
  virtual double words_spread() const { return 0; }
  virtual void end_replication() = 0;
  // One for each name, in order. The names are filled in by the caller.
  virtual std::vector<Statistic> results() const = 0;

  // For constructors: each skips the test when the source is too coarse for it.
  void require_cells(std::uint64_t cells);
  void require_interval(double low, double high);
  void require_resolution(bool resolved, const Text& need);

  void count_samples(std::uint64_t count) { samples_done_ += count; }
  // Takes back samples that the test does not use, and must draw again.
  void reject_samples(std::uint64_t count) { samples_done_ -= count; }
  // Ends the test early, when the stream would never complete it.
  void give_up() { replications_done_ = replications_; }
  // The same, and every statistic fails with this finding. Only for what a perfect source does with
  // a chance below e^-100.
  void fail_outright(Text finding);
  // For a test whose samples take a random number of words: fails it once the stream has given
  // many times as many as it should need.
  void limit_words(Text finding) { overrun_finding_ = std::move(finding); }

  const WordView& view() const { return view_; }
  std::uint64_t samples() const { return samples_; }
  std::uint64_t samples_left() const { return samples_ - samples_done_; }
  int replications() const { return replications_; }
  std::size_t statistic_count() const { return names_.size(); }
  double total_words() const;

 private:
  WordView view_;
  Text source_;
  bool is_narrow_word_;
  std::vector<std::string> names_;
  double words_per_sample_;
  std::uint64_t samples_;
  int replications_;
  std::uint64_t samples_done_ = 0;
  int replications_done_ = 0;
  std::size_t unused_ = 0;
  bool last_is_open_ = false;
  Text skip_reason_;
  Text outright_finding_;
  Text overrun_finding_;
  std::uint64_t words_read_ = 0;
};

// A test whose samples all take the same number of words.
class GroupedCheck : public SampledCheck {
 protected:
  GroupedCheck(const engines::Domain& domain, const Parameters& parameters,
               std::vector<std::string> names, std::size_t group_size, std::size_t batch = 1);

  // `words` holds whole samples, of group_size() words each: a multiple of `batch` of them, but at
  // the end of a replication.
  virtual void add_groups(Words words) = 0;

  std::size_t group_size() const { return group_size_; }

 private:
  std::size_t read(Words words) final;
  std::size_t words_held() const final { return partial_.size(); }

  std::size_t group_size_;
  std::size_t batch_;
  std::vector<std::uint32_t> partial_;  // The start of a batch that a block's end cut.
};

// A test on each stretch of `overlap` + 1 successive words, among the `samples` of a replication.
class SlidingCheck : public SampledCheck {
 protected:
  // On a circle, the last words are followed by the first again.
  SlidingCheck(const engines::Domain& domain, const Parameters& parameters,
               std::vector<std::string> names, std::size_t overlap, bool is_circle = false);

  // Stretches start at all but the last `overlap` of the words.
  virtual void add_stretches(Words words) = 0;
  // The first and the last `overlap` words of the replication.
  Words head() const { return head_; }
  Words tail() const { return tail_; }

 private:
  std::size_t read(Words words) final;
  void slide(Words words);

  std::size_t overlap_;
  bool is_circle_;
  std::vector<std::uint32_t> head_;
  std::vector<std::uint32_t> tail_;
};

// The parameters with another number of samples, for a test that counts them in other units.
Parameters with_samples(Parameters parameters, std::int64_t samples);

// A test's own parameters after those that all share, with SmallCrush's values as defaults.
std::vector<ParameterSpec> with_common_parameters(std::int64_t samples, std::int64_t dropped_bits,
                                                  std::vector<ParameterSpec> own);

ParameterSpec bits_parameter(std::int64_t bits, double least = 1, double most = 32);

// The parameter `bits`. Throws Error when they and the dropped bits exceed a word.
int bits_per_word(const Parameters& parameters);

// How many words give `length` bits.
std::size_t words_for(const Parameters& parameters, const std::string& length);

// The length of the interval from the parameter `low` to `high`. Throws Error if it tests nothing.
double interval_chance(const Parameters& parameters);

inline constexpr const char* kGuide =
    "L'Ecuyer and Simard, TestU01: A C library for empirical testing of random number generators, "
    "ACM TOMS 33(4), 2007";

}  // namespace rngaudit::battery::testu01
