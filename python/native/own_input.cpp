#include "python/native/own_input.hpp"

#include <algorithm>
#include <chrono>

#include "engines/note_kinds.hpp"
#include "input/decode_input.hpp"
#include "input/open_input.hpp"
#include "input/parse_request.hpp"
#include "support/error.hpp"

namespace rngaudit::python {
namespace {

// Detection waits for a sample, which a slow callable could take longer to give than the run may.
engines::Cancelled or_after(std::optional<double> seconds, engines::Cancelled cancelled) {
  if (!seconds) return cancelled;
  using Clock = std::chrono::steady_clock;
  return [cancelled, limit = std::max(*seconds, 1.0), start = Clock::now()] {
    return cancelled() || std::chrono::duration<double>(Clock::now() - start).count() > limit;
  };
}

engines::OpenedNumbers open_own_numbers(engines::ByteReader bytes, engines::SourceInfo info,
                                        const engines::SourceOptions& options) {
  if (options.bits || options.range || options.step) {
    throw Error("--dist states which values can occur. Leave out --bits, --range and --step.");
  }
  input::InputRequest request = input::parse_input_request(options);
  request.wants_numbers = true;
  std::vector<input::OtherReading> unused;
  input::Decoded decoded = input::decode_input(std::move(bytes), request, info, unused);
  if (auto* reader = std::get_if<1>(&decoded)) return {std::move(*reader), std::move(info)};
  throw Error(info.spec +
              " gives bytes, and --dist tests numbers. Give them as an array, or for binary reals "
              "add --format f32 or --format f64.");
}

}  // namespace

audit::RequestedSource requested_input(const OwnInput& input,
                                       std::function<std::unique_ptr<engines::ByteStream>()> open,
                                       const audit::AuditRequest& request,
                                       engines::Cancelled cancelled) {
  engines::SourceOptions options = request.source_options;
  options.max_seconds = request.run.max_seconds;
  options.cancelled = or_after(options.max_seconds, std::move(cancelled));
  const auto bytes = [open = std::move(open), name = input.info.spec] {
    return engines::ByteReader(open(), name);
  };
  if (request.dist) {
    return audit::OwnVariates([=] { return open_own_numbers(bytes(), input.info, options); });
  }
  return audit::OwnSource([=]() -> std::unique_ptr<engines::Source> {
    if (!input.word_bytes) return input::open_input(bytes(), input.info, options);
    return input::open_plain_words(bytes(), *input.word_bytes, input.info, options);
  });
}

std::vector<Note> conversion_notes(const std::vector<std::string>& kinds) {
  std::vector<Note> notes;
  for (const NoteKind& known : {notes::kLongDoublesRounded, notes::kHalfFloatsSpread}) {
    if (std::ranges::count(kinds, known.name) > 0) notes.emplace_back(known);
  }
  return notes;
}

void unwrap(const OwnInput& input, battery::RunResult& result) {
  if (input.value_type.empty()) return;
  if (!result.made_from) result.source.format = input.value_type;
  std::erase_if(result.source.notes, [](const Note& note) {
    return note.is(notes::kSeveralArrays) || note.is(notes::kArrayOrder);
  });
  for (battery::StatisticResult& statistic : result.results) statistic.where_in_input.reset();
}

}  // namespace rngaudit::python
