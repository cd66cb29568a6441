#include "audit/request_flags.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engines/streams/streams.hpp"
#include "engines/variates/variate_source.hpp"
#include "input/registry.hpp"
#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::audit {
namespace {

std::vector<Flag> mode_flags() {
  return {dist_flag("The numbers should follow"),
          {"--dist-bits", "N",
           fmt::format("Test N bits of each variate for independence (default: {})",
                       engines::kDefaultRankBits)},
          {"--streams", "N", "Test N streams together: interleaved, and for overlap"},
          {"--spacing", "D", "Start the streams D values apart, such as 2^76"},
          {"--across-seeds", "", "Test the first outputs of many seeds"}};
}

std::optional<int> small_integer(const GivenFlags& given, const std::string& flag, int least,
                                 int most) {
  const auto number = given.integer(flag, least, most);
  if (!number) return {};
  return static_cast<int>(*number);
}

std::optional<double> seconds_of(const GivenFlags& given, const std::string& flag) {
  const auto time = given.value(flag);
  if (!time) return {};
  return parse_seconds(*time, flag);
}

battery::RunOptions read_run_options(const GivenFlags& given) {
  battery::RunOptions options;
  options.alpha = given.real("--alpha", 1e-300, 0.999).value_or(options.alpha);
  options.threads = small_integer(given, "--threads", 0, 4096).value_or(0);
  if (const auto size = given.value("--max-bytes")) {
    options.max_bytes = parse_size(*size, "--max-bytes");
  }
  options.max_seconds = seconds_of(given, "--max-time");
  options.keep_going = given.has("--keep-going");
  const std::string fail_on = given.value("--fail-on").value_or("minor");
  if (fail_on != "major" && fail_on != "minor") {
    throw Error(fmt::format("--fail-on cannot be '{}'. Give major or minor.", fail_on));
  }
  options.fail_on = fail_on == "major" ? battery::Severity::kMajor : battery::Severity::kMinor;
  options.allowed = given.list("--allow");
  return options;
}

engines::SourceOptions read_source_options(const GivenFlags& given) {
  engines::SourceOptions options;
  options.seed = given.value("--seed");
  options.bits = small_integer(given, "--bits", 1, 64);
  options.range = given.value("--range");
  options.format = given.value("--format");
  options.column = given.value("--column");
  options.decimal = given.value("--decimal");
  options.endian = given.value("--endian");
  options.step = given.value("--step");
  options.as = given.value("--as");
  options.members = given.values("--member");
  options.compiler_flags = given.values("--cflags");
  options.seed_function = given.value("--seed-function");
  options.stall_seconds = seconds_of(given, "--stall-time");
  return options;
}

}  // namespace

std::vector<Flag> run_flags() {
  return {{"--battery", "BATTERY", "A battery's name, or a JSON file (default: quick)", "-b"},
          {"--only", "TEST,...",
           "Run only these tests of the battery, by name or by TestU01's number", "", true},
          {"--set", "NAME=VALUE", "Set a parameter of every test, or of one: TEST.NAME=VALUE", "",
           true},
          {"--alpha", "A", "The chance that a perfect source fails the whole run (default: 1e-6)"},
          {"--threads", "N", "Use at most N threads (default: every core)"},
          {"--max-bytes", "SIZE", "Read this much, such as 4G, in place of the battery's budget"},
          {"--max-time", "TIME", "Stop after this long, such as 30s"},
          {"--memory", "SIZE", "The memory for the battery collisions, such as 8G (default: 1G)"},
          {"--keep-going", "", "Do not stop at the first failing checkpoint"},
          {"--fail-on", "major|minor", "The mildest flaw that fails the run (default: minor)"},
          {"--allow", "TEST,...", "Report these tests' failures, but accept them", "", true}};
}

std::vector<Flag> source_flags() {
  return {
      {"--seed", "N", "The generator's seed"},
      {"--bits", "N", "Each value holds N bits"},
      {"--range", "LO..HI", "Each value is an integer from LO to HI, or a real between them"},
      {"--step", "S", "The values of an input are LO, LO + S, ... HI, such as -1 and 1"},
      {"--format", "F",
       "The input's format (default: detected): " + input::describe_input_formats()},
      {"--as", "values|symbols|counts|shuffles|draws|tokens",
       "What a text holds (default: detected)"},
      {"--column", "NAME|N|all",
       "The column of a table, counted from 1, or the key in JSON or a log"},
      {"--member", "NAME|N",
       "The file in an archive, the sheet in a workbook, or the array in a .npy file", "", true},
      {"--endian", "little|big", "The byte order of binary words and reals (default: detected)"},
      {"--decimal", "point|comma", "The decimal mark in text (default: detected)"},
      {"--cflags", "FLAGS", "Flags for compiling a C or C++ file, such as --cflags='-Iinclude'", "",
       true},
      {"--seed-function", "NAME", "The function that seeds a C or C++ function"},
      {"--stall-time", "TIME", "How long a generator may be silent (default: 20s)"}};
}

std::vector<Flag> audit_flags() {
  const Flag no_sample{"--no-sample", "",
                       "Put no value of the source in any report (default for tokens)"};
  return join_flags({run_flags(), source_flags(), mode_flags(), {no_sample}});
}

std::vector<Flag> request_flags() {
  return join_flags({audit_flags(), {baseline_flag(), same_stream_flag()}});
}

Flag dist_flag(std::string_view purpose) {
  return {"--dist", "D",
          fmt::format("{} this distribution, such as normal:mean=0,sd=1: {}", purpose,
                      fmt::join(engines::law_names(), ", "))};
}

Flag baseline_flag() {
  return {"--baseline", "FILE", "Fail only on a regression from this saved JSON result"};
}

Flag same_stream_flag() {
  return {"--same-stream", "", "Also fail if the values differ from the baseline's"};
}

AuditRequest read_request(const GivenFlags& given) {
  AuditRequest request;
  request.run = read_run_options(given);
  if (const auto battery = given.value("--battery")) request.battery = *battery;
  request.only = given.list("--only");
  request.set = given.values("--set");
  if (const auto size = given.value("--memory")) request.memory = parse_size(*size, "--memory");
  request.dist = given.value("--dist");
  request.dist_bits = small_integer(given, "--dist-bits", kLeastDistBits, kMostDistBits);
  request.streams = small_integer(given, "--streams", 2, engines::kMostStreams);
  request.spacing = given.value("--spacing");
  request.across_seeds = given.has("--across-seeds");
  request.source_options = read_source_options(given);
  request.no_sample = given.has("--no-sample");
  request.baseline = given.value("--baseline");
  request.same_stream = given.has("--same-stream");
  return request;
}

}  // namespace rngaudit::audit
