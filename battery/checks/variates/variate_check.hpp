#pragma once

#include <memory>
#include <string>
#include <vector>

#include "battery/check.hpp"
#include "engines/variates/law.hpp"

namespace rngaudit::battery {

// A check of the variates behind the values. In a run without them it is skipped.
class VariateCheck : public Check {
 public:
  // `names` are those of its statistics.
  VariateCheck(const Parameters& parameters, std::vector<std::string> names);

  bool wants(const Block& block) const final { return !block.variates().empty(); }
  void consume(const Block& block) final;
  std::vector<Statistic> evaluate() final;

  static std::vector<ParameterSpec> parameters();

 protected:
  const engines::Law& law() const { return *law_; }
  const std::vector<std::string>& names() const { return names_; }
  std::vector<Statistic> all_skipped(const Text& reason) const;

 private:
  virtual void add(std::span<const engines::Variate> variates) = 0;
  virtual std::vector<Statistic> statistics() = 0;

  std::unique_ptr<engines::Law> law_;
  std::vector<std::string> names_;
  bool has_variates_ = false;
};

// "-0.3 (line 12)", or hidden "a variate (line 12)".
Text variate_text(const engines::Variate& variate);

// `x`, with enough digits to tell it from a number that is `gap` away.
std::string number_text(double x, double gap);

}  // namespace rngaudit::battery
