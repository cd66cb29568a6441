#include "battery/checks/variates/variate_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/units.hpp"

namespace rngaudit::battery {

VariateCheck::VariateCheck(const Parameters& parameters, std::vector<std::string> names)
    : law_(engines::parse_law(parameters.text("dist"))), names_(std::move(names)) {}

std::vector<ParameterSpec> VariateCheck::parameters() {
  return {{"dist", std::string("uniform"), "The distribution; set by --dist"}};
}

void VariateCheck::consume(const Block& block) {
  has_variates_ = true;
  add(block.variates());
}

std::vector<Statistic> VariateCheck::evaluate() {
  return has_variates_ ? statistics() : all_skipped("needs variates, and --dist");
}

std::vector<Statistic> VariateCheck::all_skipped(const Text& reason) const {
  std::vector<Statistic> skipped;
  skipped.reserve(names_.size());
  for (const std::string& name : names_) skipped.push_back(Statistic::skipped(name, reason));
  return skipped;
}

Text variate_text(const engines::Variate& variate) {
  const Text value = say("{}", variate.value).or_else("a variate");
  return variate.place_is_line ? say("{} (line {})", value, disclosed(variate.place))
                               : say("{} (value {})", value, count_text(variate.place));
}

std::string number_text(double x, double gap) {
  const double ratio = std::abs(x / gap);
  const double digits = ratio > 1 ? std::min(std::log10(ratio) + 3, 15.0) : 3;
  return fmt::format("{:.{}g}", x + 0.0, static_cast<int>(digits));
}

}  // namespace rngaudit::battery
