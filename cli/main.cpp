#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdio>

#include "cli/command.hpp"
#include "support/error.hpp"
#include "support/suggest.hpp"
#include "support/version.hpp"

namespace rngaudit::cli {
namespace {

// A signal handler can reach nothing but a global.
std::atomic<bool> stop_requested{false};

void handle_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { stop_requested = true; };
  // A second Ctrl-C ends the program at once.
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  sigaction(SIGINT, &action, nullptr);
  action.sa_flags = SA_RESTART;
  sigaction(SIGTERM, &action, nullptr);
  // A closed pipe and a file-size limit then show as failed writes, which their writers handle.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // If it was inherited as ignored, each generator would need a keeper process for its status.
  std::signal(SIGCHLD, SIG_DFL);
}

void add_command(CLI::App& app, const Command& command) {
  CLI::App* parser = app.add_subcommand(command.name, command.summary);
  parser->allow_extras();
  if (const Operands& operands = command.operands; !operands.name.empty()) {
    parser->add_option(operands.name, operands.help)
        ->expected(std::max(operands.least, 1), operands.most)
        ->allow_extra_args(operands.most != 1)
        ->required(operands.least > 0)
        ->type_name("");
  }
  for (const audit::Flag& flag : command.flags) {
    const std::string names =
        flag.short_name.empty() ? flag.name : flag.short_name + "," + flag.name;
    if (flag.value_name.empty()) {
      parser->add_flag(names)->description(flag.help);
    } else {
      parser->add_option(names, flag.help)
          ->type_name(flag.value_name)
          ->multi_option_policy(flag.repeatable ? CLI::MultiOptionPolicy::TakeAll
                                                : CLI::MultiOptionPolicy::TakeLast);
    }
  }
}

void refuse_extras(const CLI::App& parser, const Command& command) {
  for (const std::string& word : parser.remaining()) {
    if (word == "--") continue;
    const std::string help = fmt::format("See 'rngaudit {} --help'.", command.name);
    if (!word.starts_with('-') || command.flags.empty()) {
      throw Error(fmt::format("'{}' is one argument too many. {}", word, help));
    }
    std::vector<std::string> names;
    names.reserve(command.flags.size());
    for (const audit::Flag& flag : command.flags) names.push_back(flag.name);
    throw Error(
        fmt::format("unknown option '{}'. {} {}", word, suggest_nearest(word, names), help));
  }
}

Invocation read_invocation(const CLI::App& parser, const Command& command) {
  refuse_extras(parser, command);
  Invocation invocation;
  if (!command.operands.name.empty()) {
    invocation.operands = parser.get_option(command.operands.name)->results();
  }
  for (const audit::Flag& flag : command.flags) {
    const CLI::Option* option = parser.get_option(flag.name);
    if (option->count() > 0) invocation.flags[flag.name] = option->results();
  }
  invocation.interrupted = [] { return stop_requested.load(); };
  return invocation;
}

int run(int argc, char** argv) {
  const std::vector<Command> all = commands();
  CLI::App app("A statistical test battery for random number generators.", "rngaudit");
  app.set_version_flag("--version", fmt::format("rngaudit {}", version()));
  app.require_subcommand(0, 1);
  app.allow_extras();
  std::vector<std::string> names;
  for (const Command& command : all) {
    add_command(app, command);
    names.push_back(command.name);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? kExitPass : kExitError;
  }
  if (const auto extras = app.remaining(); !extras.empty() && extras[0] != "--") {
    throw Error(fmt::format("unknown command '{}'. {} See 'rngaudit --help'.", extras[0],
                            suggest_nearest(extras[0], names)));
  }
  for (const Command& command : all) {
    if (!app.got_subcommand(command.name)) continue;
    Invocation invocation = read_invocation(*app.get_subcommand(command.name), command);
    invocation.words.assign(argv, argv + argc);
    invocation.words[0] = "rngaudit";
    return command.run(invocation);
  }
  std::fputs(app.help().c_str(), stderr);
  return kExitError;
}

}  // namespace
}  // namespace rngaudit::cli

int main(int argc, char** argv) {
  using namespace rngaudit::cli;
  handle_signals();
  try {
    return run(argc, argv);
  } catch (const std::bad_alloc&) {
    std::fputs("rngaudit: out of memory. Use fewer threads or a smaller battery.\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "rngaudit: %s\n", error.what());
  }
  return kExitError;
}
