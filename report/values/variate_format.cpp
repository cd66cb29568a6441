#include "report/values/variate_format.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <cstring>

#include "support/error.hpp"

namespace rngaudit::report {
namespace {

template <class Real>
char* append_real(char* end, double variate) {
  const auto real = static_cast<Real>(variate);
  std::memcpy(end, &real, sizeof real);
  return end + sizeof real;
}

}  // namespace

VariateFormat parse_variate_format(const std::string& name) {
  if (name == "dec" || name == "float") return VariateFormat::kText;
  if (name == "f64" || name == "raw") return VariateFormat::kDoubles;
  if (name == "f32") return VariateFormat::kFloats;
  throw Error(fmt::format("with --dist, --format cannot be '{}'. Give float, f64 or f32.", name));
}

void format_variates(VariateFormat format, std::span<const double> variates, std::string& bytes) {
  constexpr std::size_t kLongestVariate = 32;
  bytes.resize(variates.size() * kLongestVariate);
  char* end = bytes.data();
  for (const double variate : variates) {
    end = format == VariateFormat::kText      ? fmt::format_to(end, FMT_COMPILE("{}\n"), variate)
          : format == VariateFormat::kDoubles ? append_real<double>(end, variate)
                                              : append_real<float>(end, variate);
  }
  bytes.resize(end - bytes.data());
}

}  // namespace rngaudit::report
