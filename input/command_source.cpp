#include "input/command_source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engines/bytes/file_stream.hpp"
#include "engines/declared_domain.hpp"
#include "engines/external/child_process.hpp"
#include "engines/external/shell_words.hpp"
#include "engines/external/stall_timer.hpp"
#include "engines/generator_error.hpp"
#include "engines/reseedable.hpp"
#include "input/open_input.hpp"

namespace rngaudit {
namespace {

constexpr std::string_view kSeedMark = "{seed}";

class CommandStream final : public ByteStream {
 public:
  CommandStream(const std::vector<std::string>& words, Pipe pipe, std::string spec, double limit)
      : spec_(std::move(spec)),
        stall_limit_(limit),
        output_(open_descriptor(std::move(pipe.read_end), "the output of '" + spec_ + "'")),
        child_(words, pipe.write_end.get(), STDERR_FILENO) {}

  std::optional<std::size_t> read(std::span<char> bytes, const Cancelled& cancelled) override {
    StallTimer timer(stall_limit_);
    while (true) {
      const bool ended_before = child_.ends_within(0);
      const auto count = output_->read(bytes, [] { return true; });
      if (count > 0) return count;
      const bool ended = count ? child_.ends_within(50) : ended_before;
      if (ended && !child_.succeeded()) {
        throw GeneratorError(fmt::format("the generator '{}' {}. Run it alone to see why.", spec_,
                                         child_.describe_end()));
      }
      if (ended && count) return 0;
      timer.check(spec_);
      if (cancelled && cancelled()) return {};
    }
  }

 private:
  std::string spec_;
  double stall_limit_;
  std::unique_ptr<ByteStream> output_;
  // Last, so that it is ended before its pipe closes, and does not complain of a broken pipe.
  ChildProcess child_;
};

class CommandSource final : public Reseedable {
 public:
  CommandSource(std::unique_ptr<InputSource> output, SourceOptions options)
      : output_(std::move(output)), options_(std::move(options)) {}

  const SourceInfo& info() const override { return output_->info(); }

  std::size_t fill(std::span<std::uint64_t> values, const Cancelled& cancelled) override {
    return output_->fill(values, cancelled);
  }

  int seed_bits() const override { return info().seed ? 64 : 0; }
  bool reseeds_cheaply() const override { return false; }

  bool read_first_values(std::span<const Int128> seeds, std::span<std::uint64_t> values,
                         const Cancelled& cancelled) override {
    SourceOptions options = options_;
    options.cancelled = cancelled;
    for (std::size_t i = 0; i < seeds.size(); ++i) {
      const std::size_t each = values.size() / seeds.size();
      options.seed = fmt::to_string(seeds[i]);
      std::size_t count = 0;
      try {
        StartedCommand command = start_command(info().spec, options);
        const auto source = open_input_like(std::move(command.output), *output_, options);
        count = read_values(*source, values.subspan(i * each, each), cancelled);
      } catch (const Error& error) {
        throw Error(fmt::format("with the seed {}, {}", seeds[i], error.what()));
      }
      if (cancelled && cancelled()) return false;
      if (count < each) {
        throw Error(fmt::format("the generator '{}' gave {} values for seed {}. It must give {}.",
                                info().spec, count, seeds[i], each));
      }
    }
    return true;
  }

 private:
  std::unique_ptr<InputSource> output_;
  SourceOptions options_;
};

bool is_assignment(const std::string& word) {
  const auto end = std::ranges::find_if_not(
      word, [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; });
  return end != word.begin() && end != word.end() && *end == '=';
}

}  // namespace

StartedCommand start_command(const std::string& spec, const SourceOptions& options) {
  std::vector<std::string> words =
      split_shell_words(spec.substr(spec.find(':') + 1), "the command");
  if (words.empty()) throw Error("'exec:' names no command. Write, say, 'exec:./my_rng {seed}'.");
  if (is_assignment(words[0])) words.insert(words.begin(), "env");

  SourceInfo info{.spec = spec};
  const std::string seed = fmt::to_string(parse_seed_number(options.seed.value_or("1")));
  for (std::string& word : words) {
    for (std::size_t at = 0; (at = word.find(kSeedMark, at)) != word.npos; info.seed = seed) {
      word.replace(at, kSeedMark.size(), seed);
    }
  }
  if (options.seed && !info.seed) {
    throw Error(fmt::format(
        "'{}' has no place for a seed. Write {{seed}} where it goes, or leave out --seed.", spec));
  }
  auto stream = std::make_unique<CommandStream>(words, make_pipe(), spec, stall_limit(options));
  return {ByteReader(std::move(stream), "the output of the generator '" + spec + "'"), info};
}

std::unique_ptr<Source> open_command(const std::string& spec, const SourceOptions& options) {
  StartedCommand command = start_command(spec, options);
  return std::make_unique<CommandSource>(
      open_input(std::move(command.output), std::move(command.info), options), options);
}

}  // namespace rngaudit
