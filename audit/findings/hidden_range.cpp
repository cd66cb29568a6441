#include "audit/findings/hidden_range.hpp"

#include "battery/run/fingerprint.hpp"

namespace rngaudit::audit {

std::string range_digest(const battery::RunResult& result) {
  if (result.hidden_range_digest) return *result.hidden_range_digest;
  return result.sample.empty() ? "" : battery::digest_of_range(result.source.domain, result.sample);
}

std::string describe_domain(const battery::RunResult& result) {
  return result.hidden_range_digest ? engines::describe_hidden_range(result.source.domain)
                                    : engines::describe(result.source.domain);
}

}  // namespace rngaudit::audit
