#include "report/regression/diff_document.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/wording.hpp"
#include "support/phrases.hpp"

namespace rngaudit::report {
namespace {

constexpr std::size_t kChangesOfTest = 3;

// The changes of one test that carry one label.
using ChangeGroup = std::vector<const audit::Change*>;

std::vector<ChangeGroup> group_changes(const audit::Diff& diff) {
  std::vector<ChangeGroup> groups;
  for (const audit::Change& change : diff.changes) {
    auto group = std::find_if(groups.begin(), groups.end(), [&](const ChangeGroup& each) {
      return each[0]->test == change.test &&
             change_label(each[0]->kind).text == change_label(change.kind).text;
    });
    if (group == groups.end()) group = groups.emplace(group);
    group->push_back(&change);
  }
  return groups;
}

doc::Item change_item(const ChangeGroup& group, doc::Detail detail) {
  const audit::Change& first = *group[0];
  doc::Item item{change_label(first.kind), first.test, {}};
  const std::size_t most = detail == doc::Detail::kFull ? group.size()
                           : first.is_regression()      ? std::min(group.size(), kChangesOfTest)
                                                        : 1;
  for (std::size_t i = 0; i < most; ++i) {
    const audit::Change& change = *group[i];
    const bool is_past = change.kind == audit::Change::Kind::kFixed ||
                         change.kind == audit::Change::Kind::kUnchecked;
    item.lines.push_back(
        fmt::format("{}{} [{}]", is_past ? "Was: " : "", change.finding, change.id));
    item.lines.push_back(change.detail);
  }
  if (most < group.size()) item.title += ", in " + count_of(group.size(), "statistic");
  if (first.kind < audit::Change::Kind::kAllowed) item.picture = doc::Picture{0, first.id};
  return item;
}

}  // namespace

doc::Text change_label(audit::Change::Kind kind) {
  using doc::Tone;
  switch (kind) {
    case audit::Change::Kind::kUnreached:
      return {"beyond baseline", Tone::kWarning};
    case audit::Change::Kind::kAllowed:
      return {"allowed", Tone::kWarning};
    case audit::Change::Kind::kKnown:
      return {"known", Tone::kWarning};
    case audit::Change::Kind::kUnchecked:
      return {"not rechecked", Tone::kMuted};
    case audit::Change::Kind::kLater:
    case audit::Change::Kind::kFixed:
      return {"improved", Tone::kGood};
    default:
      return {"REGRESSION", Tone::kBad};
  }
}

doc::Document diff_document(const audit::Diff& diff, doc::Detail detail) {
  doc::Document document{doc::Banner{verdict_label(diff.verdict), diff.summary}};
  doc::Facts facts{{{"Baseline", diff.baseline}, {"Stream", diff.stream.summary}}};
  for (const Note& note : diff.notes)
    facts.pairs.emplace_back("Note", note.words(Secrecy::kHideValues));
  document.emplace_back(facts);
  for (const ChangeGroup& group : group_changes(diff)) {
    document.emplace_back(change_item(group, detail));
  }
  return document;
}

}  // namespace rngaudit::report
