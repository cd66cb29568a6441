#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "audit/request_flags.hpp"
#include "audit/source/open_source.hpp"
#include "cli/command.hpp"
#include "engines/streams/streams.hpp"
#include "engines/variates/sampler.hpp"
#include "report/values/value_format.hpp"
#include "report/values/variate_format.hpp"
#include "support/big_int.hpp"
#include "support/error.hpp"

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

std::vector<audit::Flag> sampler_flags() {
  return {audit::dist_flag("Write variates of"),
          {"--method", "inverse|box-muller", "How --dist makes them (default: inverse)"}};
}

std::optional<engines::Sampler> chosen_sampler(const Invocation& invocation) {
  const auto method = invocation.value("--method");
  if (const auto spec = invocation.value("--dist")) {
    return engines::Sampler(engines::parse_law(*spec),
                            engines::parse_sampling_method(method.value_or("inverse")));
  }
  if (method) throw Error("--method needs --dist. Add, say, --dist normal.");
  return {};
}

// Here --format is that of the output, so the source's goes by another name.
std::vector<audit::Flag> generate_source_flags() {
  std::vector<audit::Flag> flags = audit::source_flags();
  for (audit::Flag& flag : flags) {
    if (flag.name == "--format") flag.name = "--input-format";
  }
  return flags;
}

engines::SourceOptions generate_source_options(const Invocation& invocation) {
  engines::SourceOptions options = audit::read_request(invocation).source_options;
  options.format = invocation.value("--input-format");
  options.cancelled = invocation.interrupted;
  return options;
}

std::unique_ptr<engines::Source> open_chosen_stream(const Invocation& invocation,
                                                    const engines::SourceOptions& options) {
  const std::string& spec = invocation.operands[0];
  const auto spacing = invocation.value("--spacing");
  const auto stream = invocation.integer("--stream", 0, INT64_MAX);
  if (!stream && spacing) throw Error("--spacing needs --stream. Say which stream to write.");
  if (!stream) return audit::open_source(spec, options);
  const auto generator = audit::open_seeded(spec, options, "--stream");
  return std::move(engines::open_streams(*generator, *stream, 1, spacing).sources[0]);
}

// Replaces the text by that of some values, at most `most` of them, and says how many it holds.
using ValueWriter = std::function<std::size_t(std::span<const std::uint64_t> values,
                                              std::size_t most, std::string& text)>;

ExitCode copy_values(engines::Source& source, const ValueWriter& writer,
                     std::optional<std::uint64_t> count, const engines::Cancelled& interrupted) {
  std::vector<std::uint64_t> values(16384);
  std::string text;
  std::uint64_t done = 0;
  std::uint64_t read = 0;
  while (done != count) {
    const std::size_t missing = count.value_or(UINT64_MAX) - done;
    const std::size_t got =
        source.fill(std::span(values).first(std::min(values.size(), missing)), interrupted);
    if (interrupted()) return kExitIncomplete;
    if (got == 0 && !source.info().format.empty() && source.info().length > read) {
      fmt::print(stderr,
                 "rngaudit: the input is cut short: it should hold {} values, and ends after {}.\n",
                 *source.info().length, read);
      return kExitIncomplete;
    }
    if (got == 0) break;
    read += got;
    done += writer(std::span(values).first(got), missing, text);
    if (!write_values(text)) return kExitPass;
  }
  if (done == count.value_or(done)) return kExitPass;
  fmt::print(stderr, "rngaudit: the source ended after {} of {} values.\n", done, *count);
  return kExitIncomplete;
}

ValueWriter plain_writer(const Invocation& invocation, const engines::Domain& domain) {
  const report::ValueFormat format = report::parse_value_format(
      invocation.value("--format").value_or(isatty(STDOUT_FILENO) != 0 ? "dec" : "raw"));
  if (format == report::ValueFormat::kRaw &&
      report::raw_width(domain) != domain.bytes_per_value()) {
    fmt::print(stderr, "rngaudit: writing {} as {}-bit words.\n", engines::describe(domain),
               8 * report::raw_width(domain));
  }
  return [=](std::span<const std::uint64_t> values, std::size_t, std::string& text) {
    report::format_values(format, domain, values, text);
    return values.size();
  };
}

ValueWriter variate_writer(const Invocation& invocation, const engines::Domain& domain,
                           engines::Sampler& sampler) {
  constexpr int kLeastSmoothBits = 20;
  const report::VariateFormat format =
      report::parse_variate_format(invocation.value("--format").value_or("float"));
  if (domain.bits() < kLeastSmoothBits) {
    fmt::print(stderr, "rngaudit: variates made from {} are coarse, and have short tails.\n",
               engines::describe(domain));
  }
  return [=, &sampler, variates = std::vector<double>()](
             std::span<const std::uint64_t> values, std::size_t most, std::string& text) mutable {
    sampler.transform(domain, values, variates);
    variates.resize(std::min(variates.size(), most));
    report::format_variates(format, variates, text);
    return variates.size();
  };
}

ExitCode run_generate(const Invocation& invocation) {
  std::optional<engines::Sampler> sampler = chosen_sampler(invocation);
  std::optional<std::uint64_t> count;
  if (const auto text = invocation.value("--count")) {
    count = parse_big_int(*text, "--count", 0, UINT64_MAX).get_ui();
  }
  const auto source = open_chosen_stream(invocation, generate_source_options(invocation));
  const engines::Domain& domain = source->info().domain;
  const ValueWriter writer =
      sampler ? variate_writer(invocation, domain, *sampler) : plain_writer(invocation, domain);
  return copy_values(*source, writer, count, invocation.interrupted);
}

}  // namespace

Command generate_command() {
  return {"generate",
          "Write a source's values to standard output",
          {"SOURCE", "An engine, or any other source"},
          audit::join_flags(
              {{{"--count", "N", "Stop after N values (default: never)", "-n"},
                {"--format", "F",
                 "raw, dec, hex or float (default: raw; on a terminal, dec); with --dist, "
                 "float (the default), f64 or f32"},
                {"--stream", "I",
                 "Write stream I, counting from 0, of those that test --streams takes"},
                {"--spacing", "D", "The streams start D values apart"}},
               sampler_flags(),
               generate_source_flags()}),
          run_generate};
}

}  // namespace rngaudit::cli
