#pragma once

#include <memory>
#include <string>

#include "audit/source/source_spec.hpp"
#include "engines/source_options.hpp"
#include "engines/variates/variate_source.hpp"

namespace rngaudit::audit {

// The numbers of a file, a pipe or a command, as variates of the law that parse_law makes of
// `law_spec`. If the input is declared to be raw words, bits, digits or base64, each word or symbol
// is one whole number. Requires 1 <= rank_bits <= 32. Throws Error.
std::unique_ptr<engines::VariateSource> open_variates(const SourceSpec& spec,
                                                      const engines::SourceOptions& options,
                                                      const std::string& law_spec,
                                                      int rank_bits = engines::kDefaultRankBits);

}  // namespace rngaudit::audit
