#include "library/option_flags.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/files/report_files.hpp"
#include "support/error.hpp"
#include "support/printable.hpp"
#include "support/suggest.hpp"

namespace rngaudit {
namespace {

const audit::Flag& find_flag(const std::vector<audit::Flag>& known, const std::string& name) {
  if (!name.starts_with('-')) {
    throw Error(fmt::format(
        "flags holds '{}' where a flag should be. Start each flag with --, and give it at most one "
        "value.",
        printable(name)));
  }
  std::vector<std::string> names;
  for (const audit::Flag& flag : known) {
    if (name == flag.name || name == flag.short_name) return flag;
    names.push_back(flag.name);
  }
  throw Error(fmt::format("unknown flag '{}'. {}", printable(name),
                          name.find(' ') == name.npos
                              ? suggest_nearest(name, names)
                              : "Give a flag and its value as two strings."));
}

audit::GivenFlags read_words(const std::vector<std::string>& words) {
  const std::vector<audit::Flag> known = report::test_flags();
  audit::GivenFlags given;
  for (auto word = words.begin(); word != words.end(); ++word) {
    const std::size_t equals = word->find('=');
    const audit::Flag& flag = find_flag(known, word->substr(0, equals));
    std::vector<std::string>& values = given.flags[flag.name];
    if (flag.value_name.empty()) {
      if (equals != word->npos) throw Error(flag.name + " takes no value. Give it alone.");
    } else if (equals != word->npos) {
      values.push_back(word->substr(equals + 1));
    } else if (++word != words.end() && !word->starts_with("--")) {
      values.push_back(*word);
    } else {
      throw Error(fmt::format("{0} needs a value. Write {0}={1}.", flag.name, flag.value_name));
    }
  }
  return given;
}

// Adds members to the flags of the list. One that is empty or false adds nothing.
class MemberFlags {
 public:
  explicit MemberFlags(audit::GivenFlags& given) : given_(given) {}

  void add(const char* flag, bool is_on) {
    if (is_on) insert(flag, {});
  }
  void add(const char* flag, const std::vector<std::string>& values) {
    if (!values.empty()) insert(flag, values);
  }
  template <class Value>
  void add(const char* flag, const std::optional<Value>& value) {
    if (value) insert(flag, {fmt::to_string(*value)});
  }

 private:
  void insert(const char* flag, const std::vector<std::string>& values) {
    if (given_.flags.emplace(flag, values).second) return;
    throw Error(fmt::format(
        "{} is given twice: in flags, and by its member of TestOptions. Leave out one.", flag));
  }

  audit::GivenFlags& given_;
};

template <class Value>
std::optional<Value> if_changed(const Value& value, const Value& usual) {
  return value == usual ? std::nullopt : std::optional(value);
}

// Members take some numbers that their flags refuse, such as an infinite time. Each stands for the
// nearest that the flag takes.
std::optional<double> nearest_time(std::optional<double> seconds) {
  return seconds ? std::optional(std::clamp(*seconds, 1e-300, 1e300)) : std::nullopt;
}

double nearest_alpha(double alpha) {
  return 0 < alpha && alpha < 1 ? std::clamp(alpha, 1e-300, 0.999) : alpha;
}

int nearest_threads(int threads) { return std::min(threads, 4096); }

}  // namespace

audit::GivenFlags flags_of(const TestOptions& options) {
  audit::GivenFlags given = read_words(options.flags);
  MemberFlags members(given);
  const TestOptions usual;
  members.add("--battery", if_changed(options.battery, usual.battery));
  members.add("--only", options.only);
  members.add("--alpha", if_changed(nearest_alpha(options.alpha), usual.alpha));
  members.add("--threads", if_changed(nearest_threads(options.threads), usual.threads));
  members.add("--max-bytes", options.max_bytes);
  members.add("--max-time", nearest_time(options.max_seconds));
  members.add("--keep-going", options.keep_going);
  members.add("--fail-on", if_changed(options.fail_on, usual.fail_on));
  members.add("--allow", options.allow);
  members.add("--seed", options.seed);
  members.add("--format", options.format);
  members.add("--bits", options.bits);
  members.add("--range", options.range);
  members.add("--column", options.column);
  members.add("--decimal", options.decimal);
  members.add("--endian", options.endian);
  members.add("--step", options.step);
  members.add("--member", options.member);
  members.add("--cflags", options.cflags);
  members.add("--seed-function", options.seed_function);
  members.add("--stall-time", nearest_time(options.stall_seconds));
  members.add("--streams", options.streams);
  members.add("--spacing", options.spacing);
  members.add("--across-seeds", options.across_seeds);
  members.add("--dist", options.dist);
  members.add("--dist-bits", options.dist_bits);
  members.add("--set", options.set);
  members.add("--baseline", options.baseline);
  members.add("--same-stream", options.same_stream);
  members.add("--verbose", options.verbose);
  members.add("--as", options.as);
  members.add("--no-sample", options.no_sample);
  members.add("--memory", options.memory);

  // Unlike its flag, the member `baseline` brings its own battery only if `battery` is "".
  if (options.baseline) given.flags.insert({"--battery", {usual.battery}});
  if (options.battery.empty() && given.has("--baseline")) given.flags.erase("--battery");
  return given;
}

}  // namespace rngaudit
