#include "engines/streams/streams.hpp"

#include <fmt/format.h>

#include "engines/builtin/catalogue.hpp"
#include "engines/note_kinds.hpp"
#include "engines/streams/woven_source.hpp"
#include "support/error.hpp"

namespace rngaudit::engines {
namespace {

class InterleavedSource final : public WovenSource {
 public:
  explicit InterleavedSource(Streams streams)
      : sources_(std::move(streams.sources)), info_(sources_.front()->info()) {
    info_.length.reset();
    info_.notes.push_back(
        {notes::kInterleaved,
         {{"streams", disclosed(sources_.size())}, {"origin", disclosed(streams.origin)}}});
  }

  const SourceInfo& info() const override { return info_; }

 private:
  std::size_t read_strands(std::vector<std::uint64_t>& values,
                           const Cancelled& cancelled) override {
    if (ended_) return 0;
    // Few enough to stay in the cache, and enough to pay for a call.
    const std::size_t wanted = std::max<std::size_t>(4096 / sources_.size(), 40);
    values.resize(wanted * sources_.size());
    std::size_t length = wanted;
    for (std::size_t i = 0; i < sources_.size(); ++i) {
      const auto strand = std::span(values).subspan(i * wanted, wanted);
      length = std::min(length, read_values(*sources_[i], strand, cancelled));
    }
    ended_ = length < wanted;
    if (ended_) {
      std::size_t index = 0;
      std::erase_if(values, [&](std::uint64_t) { return index++ % wanted >= length; });
    }
    return length > 0 ? sources_.size() : 0;
  }

  std::vector<std::unique_ptr<Source>> sources_;
  SourceInfo info_;
  bool ended_ = false;
};

void skip_values(Source& source, std::uint64_t count, const Cancelled& cancelled) {
  std::vector<std::uint64_t> values(4096);
  for (std::size_t got = 1; count > 0 && got > 0 && !(cancelled && cancelled()); count -= got) {
    got = source.fill(std::span(values).first(std::min(count, values.size())), cancelled);
  }
}

Streams jumped_streams(const SeededGenerator& generator, Engine& engine, std::uint64_t first,
                       std::size_t count, const BigInt& spacing) {
  Streams streams{.origin = format_compact(spacing) + " values apart"};
  for (std::size_t i = 0; i < count; ++i) {
    engine.jump(i == 0 ? spacing * first : spacing);
    streams.sources.push_back(source_of(engine.clone(), generator.info()));
  }
  return streams;
}

Streams stepped_streams(const SeededGenerator& generator, std::uint64_t first, std::size_t count,
                        const BigInt& spacing) {
  const BigInt steps = spacing * (2 * BigInt(first) + count - 1) * count / 2;
  if (steps > power_of_two(32)) {
    throw Error(
        fmt::format("'{}' cannot jump ahead, and stepping over {} values would take too "
                    "long. Give a smaller --spacing, or leave it out for consecutive seeds.",
                    generator.info().spec, format_compact(steps)));
  }
  Streams streams{.origin = format_compact(spacing) + " values apart"};
  for (std::size_t i = 0; i < count; ++i) {
    streams.sources.push_back(generator.open(generator.seeds().first));
    skip_values(*streams.sources.back(), spacing.get_ui() * (first + i), generator.cancelled());
  }
  return streams;
}

Streams seeded_streams(const SeededGenerator& generator, std::uint64_t first, std::size_t count) {
  const Int128 seed = generator.seeds().first + first, last = seed + count - 1;
  if (last > generator.seeds().most) {
    throw Error(
        fmt::format("the streams need the seed {}, but those of '{}' end at {}. Give a "
                    "smaller --seed, or fewer streams.",
                    last, generator.info().spec, generator.seeds().most));
  }
  Streams streams{.from_seeds = true, .origin = fmt::format("from the seeds {} to {}", seed, last)};
  for (std::size_t i = 0; i < count; ++i) streams.sources.push_back(generator.open(seed + i));
  return streams;
}

}  // namespace

Streams open_streams(const SeededGenerator& generator, std::uint64_t first, std::size_t count,
                     const std::optional<std::string>& spacing) {
  constexpr std::size_t kMostProcesses = 1024;
  const auto engine = generator.engine(generator.seeds().first);
  if (!engine && count > kMostProcesses) {
    throw Error(
        fmt::format("each stream of '{}' is a process. Give at most {} streams, or use "
                    "--across-seeds.",
                    generator.info().spec, kMostProcesses));
  }
  std::optional<BigInt> jump = engine ? engine->traits().stream_spacing : std::nullopt;
  const bool can_jump = jump.has_value();
  if (spacing) jump = parse_big_int(*spacing, "--spacing", 1, power_of_two(1024));
  if (!jump) return seeded_streams(generator, first, count);
  return can_jump ? jumped_streams(generator, *engine, first, count, *jump)
                  : stepped_streams(generator, first, count, *jump);
}

std::unique_ptr<Source> interleave(Streams streams) {
  return std::make_unique<InterleavedSource>(std::move(streams));
}

}  // namespace rngaudit::engines
