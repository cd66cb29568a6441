#include "audit/result/as_read.hpp"

#include <algorithm>

#include "engines/note_kinds.hpp"
#include "support/phrases.hpp"

namespace rngaudit::audit {
namespace {

const Note* note_of_kind(const engines::SourceInfo& source, const NoteKind& kind) {
  const auto found = std::ranges::find_if(source.notes, [&](auto& note) { return note.is(kind); });
  return found == source.notes.end() ? nullptr : &*found;
}

// Empty if the checks see the input's own numbers.
std::string recoding_of(const engines::SourceInfo& source) {
  if (note_of_kind(source, notes::kSteps) != nullptr) return "with its steps numbered from 0";
  const Note* const grid = note_of_kind(source, notes::kRealGrid);
  if (grid == nullptr || std::ranges::count(grid->values(), NoteValue("scaled", true)) == 0)
    return "";
  return "scaled to " + engines::describe(source.domain);
}

}  // namespace

void say_how_values_were_read(const engines::SourceInfo& source, bool joins_columns,
                              std::vector<battery::RuledOut>& bounds) {
  // A declared range leaves no doubt of its words' size.
  const bool has_guessed_words = source.traits.is_inferred(engines::Trait::kWordSize) &&
                                 !source.traits.origins().contains(engines::Trait::kRange);
  const std::string recoding = recoding_of(source);
  for (battery::RuledOut& bound : bounds) {
    std::vector<std::string> ways;
    if (has_guessed_words)
      ways.push_back("as " + std::to_string(8 * source.domain.bytes_per_value()) + "-bit words");
    if (joins_columns && bound.depends_on_order) ways.emplace_back("across its columns");
    if (!recoding.empty()) ways.push_back(recoding);
    if (ways.empty()) continue;
    bound.text += " (when the input is read " + join_words(ways) + ")";
    if (bound.subject == battery::BoundSubject::kSource)
      bound.subject = battery::BoundSubject::kReading;
  }
}

void say_how_values_were_read(const engines::SourceInfo& source,
                              std::vector<battery::StatisticResult>& statistics) {
  const std::string recoding = recoding_of(source);
  const bool has_strays = note_of_kind(source, notes::kStrays) != nullptr;
  for (battery::StatisticResult& statistic : statistics) {
    if (statistic.finding.empty()) continue;
    if (!recoding.empty()) statistic.finding += " (when the input is read " + recoding + ")";
    if (has_strays && statistic.where)
      statistic.finding += " (not counting the values outside the range)";
  }
}

}  // namespace rngaudit::audit
