#include "engines/builtin/analyze_engine.hpp"

#include "engines/builtin/catalogue.hpp"
#include "engines/theory/analyze_recurrence.hpp"

namespace rngaudit::engines {

Analysis analyze_engine(const std::string& spec, const AnalysisOptions& options) {
  const auto engine = make_engine(spec);
  const auto seed = choose_seed(spec, engine->traits(), options.seed);
  if (seed) engine->seed(*seed);
  Analysis analysis = analyze_recurrence(engine->recurrence(), options);
  analysis.spec = spec;
  if (seed) analysis.seed = to_big(*seed).get_str();
  return analysis;
}

}  // namespace rngaudit::engines
