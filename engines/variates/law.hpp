#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engines/variates/variate.hpp"

namespace rngaudit::engines {

struct LawInfo {
  std::string spec;  // With every parameter spelled out: "normal:mean=0,sd=1".
  double least = 0;  // The ends of its support; either may be infinite.
  double most = 0;   //
  bool discrete = false;
  std::vector<double> table;        // A table's values, ascending. Other discrete laws are whole.
  std::array<double, 4> moments{};  // Mean, standard deviation, skewness and kurtosis.
  // The same law counted from 1, when the spec left open whether it counts from 0.
  std::optional<std::string> spec_from_one;
};

// A probability distribution. It may remember results, so one thread at a time uses it.
class Law {
 public:
  explicit Law(LawInfo info) : info_(std::move(info)) {}
  virtual ~Law() = default;

  const LawInfo& info() const { return info_; }

  // The distribution function. Requires that x is a number; it may be infinite.
  virtual Split split(double x) const = 0;

  // The least x whose split is not below `place`. Requires that both chances are above 0.
  virtual double quantile(const Split& place) const = 0;

  // For a discrete law, the value that a finite x stands for, if there is one.
  virtual std::optional<double> atom_at(double /*x*/) const { return {}; }

  // For a law that is a simple function of a standard normal variate, that function.
  virtual std::optional<double> from_normal(double /*z*/) const { return {}; }

 private:
  LawInfo info_;
};

// Reads "normal", "gamma:shape=2,scale=3" or "discrete:2=0.3,4=0.7". Throws Error.
std::unique_ptr<Law> parse_law(const std::string& spec);

// The names of the laws, for help and completions.
std::vector<std::string> law_names();

}  // namespace rngaudit::engines
