#include "report/mixer/mixer_document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "audit/mixer/audit_mixer.hpp"
#include "battery/checks/findings.hpp"
#include "report/html_page.hpp"
#include "report/mixer/mixer_maps.hpp"
#include "report/wording.hpp"
#include "support/phrases.hpp"
#include "support/units.hpp"

namespace rngaudit::report {
namespace {

using GridStreams = std::vector<const battery::GridStream*>;

// The weakest first.
GridStreams streams_with(const battery::MixerGrid& grid, battery::Verdict verdict) {
  GridStreams streams;
  for (const battery::GridStream& stream : grid.streams) {
    if (stream.verdict == verdict) streams.push_back(&stream);
  }
  std::ranges::stable_sort(streams, {}, [](const battery::GridStream* stream) {
    return std::pair(stream->size(), stream->log10_run_p);
  });
  return streams;
}

std::string span_of_sizes(const GridStreams& streams) {
  const std::string least = format_size(streams.front()->size());
  const std::string most = format_size(streams.back()->size());
  return least == most ? least : least + " to " + most;
}

std::string mixer_headline(const battery::MixerGrid& grid) {
  const std::size_t all = grid.streams.size();
  const GridStreams failed = streams_with(grid, battery::Verdict::kFail);
  const std::size_t judged =
      all - grid.count(battery::Verdict::kIncomplete) - grid.count(battery::Verdict::kError);
  if (grid.verdict > battery::Verdict::kFail) {
    return fmt::format("{} has no verdict after {} of {} streams.", grid.spec, judged, all);
  }
  if (grid.verdict == battery::Verdict::kFail) {
    if (failed.empty()) return fmt::format("{} fails the avalanche test.", grid.spec);
    const std::string streams =
        judged < all ? fmt::format("{} of the {} streams that were finished", failed.size(), judged)
        : failed.size() == all ? fmt::format("all {} streams", all)
                               : fmt::format("{} of {} streams", failed.size(), all);
    return fmt::format("{} fails on {}, after {}.", grid.spec, streams, span_of_sizes(failed));
  }
  const std::string tested =
      fmt::format("{} streams of {}", all, format_size(grid.streams.front().size()));
  if (grid.verdict == battery::Verdict::kPass) {
    return fmt::format("{} shows no flaw on {}.", grid.spec, tested);
  }
  return fmt::format("{} looks unusual on {}, but that could be chance (whole-run p = {}).",
                     grid.spec, tested, format_power_of_ten(grid.log10_run_p));
}

// One item for each of the tests that most often explain a stream's verdict.
doc::Document stream_findings(const battery::MixerGrid& grid) {
  constexpr std::size_t kMostTests = 3;
  const battery::Verdict verdict = grid.count(battery::Verdict::kFail) > 0
                                       ? battery::Verdict::kFail
                                       : battery::Verdict::kSuspect;
  std::map<std::string, GridStreams> by_test;
  for (const battery::GridStream* stream : streams_with(grid, verdict)) {
    if (const auto* finding = audit::main_finding(*stream))
      by_test[finding->test].push_back(stream);
  }
  doc::Document items;
  while (!by_test.empty() && items.size() < kMostTests) {
    const auto most =
        std::ranges::max_element(by_test, {}, [](const auto& test) { return test.second.size(); });
    const battery::GridStream& weakest = *most->second.front();
    items.emplace_back(doc::Item{
        verdict_label(verdict),
        fmt::format("{}, on {}", most->first, count_of(most->second.size(), "stream")),
        {fmt::format("The weakest is {}. Its first {} show:", engines::describe(weakest.form),
                     format_size(weakest.bytes)),
         finding_line(*audit::main_finding(weakest))}});
    by_test.erase(most);
  }
  return items;
}

std::string worst_flip(const battery::Avalanche& avalanche) {
  const int input = avalanche.worst_input_bit, output = avalanche.worst_output_bit;
  return fmt::format("flipping input bit {} flips output bit {} for {} of inputs", input, output,
                     battery::percent_beside(avalanche.rate(input, output), 0.5));
}

doc::Facts mixer_facts(const battery::MixerGrid& grid) {
  doc::Facts facts{
      {{"Mixer",
        grid.bits == 0 ? grid.spec : fmt::format("{0}: {1} bits to {1}", grid.spec, grid.bits)},
       {"Battery",
        fmt::format("{}, on each stream; false-alarm rate of the whole grid at most {:g}",
                    grid.battery.name, grid.alpha)},
       {"Tested",
        fmt::format("{} in {}", format_size(grid.bytes()), format_duration(grid.seconds))}}};
  const auto shared =
      std::ranges::count_if(grid.battery.checks, [&](const battery::CheckConfig& check) {
        const auto outlasts = [&](auto& stream) { return stream.bytes > check.share.whole_bytes; };
        return check.share.one_in > 1 && std::ranges::any_of(grid.streams, outlasts);
      });
  if (shared > 0) {
    facts.pairs.emplace_back(
        "Shares", fmt::format("{} of the {} checks read only a part of each long stream; see "
                              "'rngaudit explain {}'",
                              shared, grid.battery.checks.size(), grid.battery.name));
  }
  if (grid.avalanche && grid.avalanche_verdict == battery::Verdict::kPass) {
    facts.pairs.emplace_back("Avalanche",
                             "no bias is found; at worst, " + worst_flip(*grid.avalanche));
  }
  for (const Note& note : grid.notes)
    facts.pairs.emplace_back("Note", note.words(Secrecy::kHideValues));
  if (!grid.message.empty()) facts.pairs.emplace_back("Cause", grid.message);
  return facts;
}

doc::Table streams_table(const battery::MixerGrid& grid) {
  doc::Table table{
      .columns = {{"Counter"}, {"Rotation", true}, {"Verdict"}, {"Size", true}, {"Finding"}},
      .searchable = true};
  for (const battery::GridStream& stream : grid.streams) {
    const battery::StatisticResult* const finding = audit::main_finding(stream);
    table.rows.push_back(
        {{engines::kind_of(stream.form)},
         {.text = std::to_string(stream.form.rotation), .rank = stream.form.rotation},
         verdict_label(stream.verdict),
         {.text = format_size(stream.size()), .rank = static_cast<double>(stream.size())},
         {finding != nullptr ? finding_line(*finding) : ""}});
  }
  return table;
}

}  // namespace

doc::Document mixer_document(const battery::MixerGrid& grid) {
  doc::Document document{doc::Banner{verdict_label(grid.verdict), mixer_headline(grid)}};
  doc::HeatMaps maps;
  if (!grid.streams.empty()) maps.maps.push_back(failure_map(grid));
  if (grid.avalanche) maps.maps.push_back(avalanche_map(*grid.avalanche));
  document.emplace_back(std::move(maps));
  doc::append(document, stream_findings(grid));
  if (grid.avalanche && grid.avalanche_verdict != battery::Verdict::kPass) {
    document.emplace_back(
        doc::Item{verdict_label(grid.avalanche_verdict),
                  "avalanche",
                  {fmt::format("{}, not 50% [avalanche, p = {}]", worst_flip(*grid.avalanche),
                               format_power_of_ten(grid.avalanche->log10_p))}});
  }
  document.emplace_back(mixer_facts(grid));
  return document;
}

std::string html_report(const battery::MixerGrid& grid) {
  doc::Document document = mixer_document(grid);
  doc::append(document, {doc::Heading{"Every stream", false}, streams_table(grid)});
  return html_page(grid.spec, document);
}

}  // namespace rngaudit::report
