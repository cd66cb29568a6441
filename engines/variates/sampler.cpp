#include "engines/variates/sampler.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "support/error.hpp"

namespace rngaudit::engines {

SamplingMethod parse_sampling_method(const std::string& name) {
  if (name == "inverse") return SamplingMethod::kInverse;
  if (name == "box-muller") return SamplingMethod::kBoxMuller;
  throw Error(fmt::format("--method cannot be '{}'. Give inverse or box-muller.", name));
}

Sampler::Sampler(std::unique_ptr<Law> law, SamplingMethod method)
    : law_(std::move(law)), method_(method) {
  if (method == SamplingMethod::kBoxMuller && !law_->from_normal(0)) {
    throw Error(fmt::format(
        "Box-Muller makes only normal and lognormal variates. Leave out --method for {}.",
        law_->info().spec));
  }
}

void Sampler::transform(const Domain& domain, std::span<const std::uint64_t> values,
                        std::vector<double>& variates) {
  variates.clear();
  const auto size = static_cast<double>(domain.size());
  for (const std::uint64_t value : values) {
    const Split uniform{(static_cast<double>(value) + 0.5) / size,
                        (static_cast<double>(domain.max - value) + 0.5) / size};
    if (method_ == SamplingMethod::kInverse) {
      variates.push_back(law_->quantile(uniform));
    } else if (!radius_) {
      radius_ = std::sqrt(-2 * std::log(uniform.below));
    } else {
      const double angle = 2 * std::numbers::pi * uniform.below;
      for (const double z : {*radius_ * std::cos(angle), *radius_ * std::sin(angle)}) {
        variates.push_back(law_->from_normal(z).value_or(z));
      }
      radius_.reset();
    }
  }
}

}  // namespace rngaudit::engines
