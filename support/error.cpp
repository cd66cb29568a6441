#include "support/error.hpp"

#include <fmt/format.h>

#include "support/key_spelling.hpp"
#include "support/printable.hpp"
#include "support/units.hpp"

namespace rngaudit::inline support {
namespace {

constexpr std::size_t kLongestExcerpt = 200;

}  // namespace

std::string FaultPlace::text() const {
  if (unit == Unit::kByte) return input;
  if (unit == Unit::kLine) return fmt::format("{}, line {}", input, number);
  return fmt::format("{}, {} {}", input, unit == Unit::kValue ? "value" : "sample",
                     format_count(number));
}

std::string Fault::message() const {
  return (context.empty() ? "" : context + ", ") + (place ? place->text() + ": " : "") +
         problem.revealed(Secrecy::kShowValues);
}

void Fault::hide_values(std::string_view advice) {
  excerpt.clear();
  if (!problem.has_hidden_part()) return;
  std::string rest = problem.is_all_hidden() ? "the source cannot be read or tested."
                                             : problem.revealed(Secrecy::kHideValues);
  if (!advice.empty()) rest.append(" ").append(advice);
  problem = disclosed(std::move(rest));
}

Error::Error(const std::string& problem) : Error(Text(disclosed(problem))) {
  is_plain_string_ = true;
}

Error::Error(FaultPlace place, Text problem, std::string_view excerpt)
    : Error(Fault{
          .place = std::move(place),
          .problem = std::move(problem),
          .excerpt = holds_a_key(excerpt) ? "" : printable(excerpt.substr(0, kLongestExcerpt))}) {}

Error::Error(Fault fault) : std::runtime_error(fault.message()), fault_(std::move(fault)) {}

void Error::guard() {
  if (std::exchange(is_plain_string_, false)) fault_.problem = Text(std::string(what()));
}

void Error::hide_values(std::string_view advice) {
  fault_.hide_values(advice);
  std::runtime_error::operator=(std::runtime_error(fault_.message()));
}

}  // namespace rngaudit::inline support
