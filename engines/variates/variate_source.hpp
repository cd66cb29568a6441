#pragma once

#include <memory>
#include <span>
#include <string>

#include "audit/source/open_source.hpp"
#include "engines/variates/law.hpp"

namespace rngaudit {

// A sampler that is fed 24-bit uniforms, or computes in floats, is sound and yet has a pattern in
// the lower bits of its ranks. This many leave that out.
inline constexpr int kDefaultRankBits = 16;

// Variates as a uniform stream: each value is the leading bits of a variate's rank in the law.
class VariateSource : public Source {
 public:
  virtual const Law& law() const = 0;

  // One for each value of the last fill.
  virtual std::span<const Variate> last_variates() const = 0;
};

// The numbers of a file, a pipe or a command, as variates of the law that parse_law makes of
// `law_spec`. Requires 1 <= rank_bits <= 32. Throws Error.
std::unique_ptr<VariateSource> open_variates(const std::string& spec, const SourceOptions& options,
                                             const std::string& law_spec,
                                             int rank_bits = kDefaultRankBits);

}  // namespace rngaudit
