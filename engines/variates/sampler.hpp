#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engines/source.hpp"
#include "engines/variates/law.hpp"

namespace rngaudit::engines {

enum class SamplingMethod { kInverse, kBoxMuller };

// "inverse" or "box-muller". Throws Error.
SamplingMethod parse_sampling_method(const std::string& name);

// Makes one variate of each value of a uniform source. A value counts as the middle of its step,
// (offset + 1/2) / size, so that none is 0 or 1.
class Sampler {
 public:
  // Throws Error if the method cannot make that law.
  Sampler(std::unique_ptr<Law> law, SamplingMethod method);

  const Law& law() const { return *law_; }

  // Replaces `variates`. Box-Muller keeps an odd value back for the next call.
  void transform(const Domain& domain, std::span<const std::uint64_t> values,
                 std::vector<double>& variates);

 private:
  std::unique_ptr<Law> law_;
  SamplingMethod method_;
  std::optional<double> radius_;  // Of a pair that waits for its angle.
};

}  // namespace rngaudit::engines
