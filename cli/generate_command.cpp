#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "cli/source_flags.hpp"
#include "engines/streams/streams.hpp"
#include "engines/support/big_int.hpp"
#include "engines/support/error.hpp"
#include "report/values/value_format.hpp"

namespace rngaudit::cli {
namespace {

// False once the reader has gone.
bool write_values(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(STDOUT_FILENO, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno == EPIPE) {
      return false;
    } else if (errno != EINTR) {
      throw Error(fmt::format("cannot write the values: {}. Send them elsewhere, or give --count.",
                              std::generic_category().message(errno)));
    }
  }
  return true;
}

// Here --format is that of the output, so the source's goes by another name.
std::vector<Flag> generate_source_flags() {
  std::vector<Flag> flags = source_flags();
  for (Flag& flag : flags) {
    if (flag.name == "--format") flag.name = "--input-format";
  }
  return flags;
}

SourceOptions generate_source_options(Invocation invocation) {
  invocation.flags.erase("--format");
  if (const auto format = invocation.value("--input-format")) {
    invocation.flags["--format"] = {*format};
  }
  return source_options(invocation);
}

std::unique_ptr<Source> open_chosen_stream(const Invocation& invocation,
                                           const SourceOptions& options) {
  const std::string& spec = invocation.operands[0];
  const auto spacing = invocation.value("--spacing");
  const auto stream = invocation.integer("--stream", 0, INT64_MAX);
  if (!stream && spacing) throw Error("--spacing needs --stream. Say which stream to write.");
  if (!stream) return open_source(spec, options);
  const SeededGenerator generator(spec, options, "--stream");
  return std::move(open_streams(generator, *stream, 1, spacing).sources[0]);
}

ExitCode copy_values(Source& source, ValueFormat format, std::optional<std::uint64_t> count,
                     const Cancelled& interrupted) {
  std::vector<std::uint64_t> values(16384);
  std::string text;
  std::uint64_t done = 0;
  while (done != count) {
    const std::size_t wanted = std::min(values.size(), count.value_or(UINT64_MAX) - done);
    const std::size_t got = source.fill(std::span(values).first(wanted), interrupted);
    if (interrupted()) return kExitIncomplete;
    if (got == 0) break;
    format_values(format, source.info().domain, std::span(values).first(got), text);
    if (!write_values(text)) return kExitPass;
    done += got;
  }
  if (done == count.value_or(done)) return kExitPass;
  fmt::print(stderr, "rngaudit: the source ended after {} of {} values.\n", done, *count);
  return kExitIncomplete;
}

ExitCode run_generate(const Invocation& invocation) {
  const ValueFormat format = parse_value_format(
      invocation.value("--format").value_or(isatty(STDOUT_FILENO) != 0 ? "dec" : "raw"));
  std::optional<std::uint64_t> count;
  if (const auto text = invocation.value("--count")) {
    count = parse_big_int(*text, "--count", 0, UINT64_MAX).get_ui();
  }
  const auto source = open_chosen_stream(invocation, generate_source_options(invocation));
  const Domain& domain = source->info().domain;
  if (format == ValueFormat::kRaw && raw_width(domain) != domain.bytes_per_value()) {
    fmt::print(stderr, "rngaudit: writing {} as {}-bit words.\n", describe(domain),
               8 * raw_width(domain));
  }
  return copy_values(*source, format, count, invocation.interrupted);
}

}  // namespace

Command generate_command() {
  return {
      "generate",
      "Write a source's values to standard output",
      {"SOURCE", "An engine, or any other source"},
      join_flags({{{"--count", "N", "Stop after N values (default: never)", "-n"},
                   {"--format", "F", "raw, dec, hex or float (default: raw; on a terminal, dec)"},
                   {"--stream", "I",
                    "Write stream I, counting from 0, of those that test --streams takes"},
                   {"--spacing", "D", "The streams start D values apart"}},
                  generate_source_flags()}),
      run_generate};
}

}  // namespace rngaudit::cli
