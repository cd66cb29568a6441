#include "audit/result/bound_subjects.hpp"

#include "support/phrases.hpp"

namespace rngaudit::audit {

void say_how_values_were_read(const engines::SourceInfo& source, bool joins_columns,
                              std::vector<battery::RuledOut>& bounds) {
  for (battery::RuledOut& bound : bounds) {
    std::vector<std::string> ways;
    if (source.traits.is_inferred(engines::Trait::kWordSize))
      ways.push_back("as " + std::to_string(8 * source.domain.bytes_per_value()) + "-bit words");
    if (source.traits.origins().contains(engines::Trait::kStep))
      ways.emplace_back("with its steps numbered 0, 1, 2 and so on");
    if (joins_columns && bound.depends_on_order) ways.emplace_back("across its columns");
    if (ways.empty()) continue;
    bound.text += " (when the input is read " + join_words(ways) + ")";
    if (bound.subject == battery::BoundSubject::kSource)
      bound.subject = battery::BoundSubject::kReading;
  }
}

}  // namespace rngaudit::audit
