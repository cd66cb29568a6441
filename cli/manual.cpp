#include "cli/manual.hpp"

#include <fmt/format.h>

#include <cstdio>

#include "support/error.hpp"
#include "support/version.hpp"

namespace rngaudit::cli {
namespace {

constexpr std::string_view kManualIntroduction = R"(.SH NAME
rngaudit \- test a random number generator, and name its flaws
.SH SYNOPSIS
.B rngaudit
.I COMMAND
.RI [ ARGUMENT ...]
.RI [ OPTION ...]
.SH DESCRIPTION
.B rngaudit
runs a battery of statistical tests on a generator or a file, and gives one verdict.
A perfect source fails a whole run with a chance of at most
.BR \-\-alpha .
.SH SOURCES
.TP
.BR pcg32 ", " lcg:a=65539,c=0,m=2\(ha31
A built-in engine, or a family with parameters.
.TP
.IB FILE.hpp : NAME\fR,\fP\ FILE.c : NAME\fR,\fP\ \fB<\fPHEADER >: NAME
A C++ engine, or a C or C++ function, compiled on the spot.
.TP
.BI plugin: LIBRARY
A shared library written against rngaudit/plugin.h.
.TP
.BI exec: COMMAND
A command's output. No shell is used, and {seed} stands for the seed.
.TP
.IR PATH ", \fBfile:\fP" PATH ", \fB\-\fP"
A file, a FIFO, a device or standard input, plain, compressed or in an archive. The format is detected.
.TP
.BR stdin8 ", " stdin16 ", " stdin32 ", " stdin64
Raw little-endian words on standard input.
.SH COMMANDS
)";

constexpr std::string_view kManualEnd = R"(.SH EXIT STATUS
.TP
.B 0
No failure.
.TP
.B 1
A failure; against a baseline, a regression.
.TP
.B 2
Bad usage or input, a generator that broke down, or a report that cannot be written.
.TP
.B 3
Incomplete: interrupted, no test could run, or a fixed battery or collisions ran out of data.
.SH ENVIRONMENT
.TP
.BR CXX ", " CC
The compilers for C++ and C sources; by default c++ and cc.
.TP
.B XDG_CACHE_HOME
Compiled generators are kept in its folder rngaudit; by default in \(ti/.cache/rngaudit.
.TP
.B NO_COLOR
Turns colour off.
.SH EXAMPLES
.nf
rngaudit test randu \-b classic \-\-html report.html
rngaudit test my_rng.hpp:MyEngine \-\-seed 7
rngaudit mixer my.c:mix \-\-html grid.html
rngaudit test throws.csv \-\-column die \-\-range 1..6
\&./my_rng | rngaudit test stdin64 \-b standard
.fi
)";

std::string roff(std::string_view text) {
  // The empty character keeps a leading dot or quote from being a request.
  std::string escaped = "\\&";
  for (const char letter : text) {
    escaped += letter == '-'    ? "\\-"
               : letter == '\\' ? "\\e"
               : letter == '\'' ? "\\(aq"
               : letter == '^'  ? "\\(ha"
                                : std::string(1, letter);
  }
  return escaped;
}

std::string manual_section(const Command& command) {
  const Operands& operands = command.operands;
  std::string text =
      fmt::format(".SS rngaudit {} \\fI{}\\fP{}\n{}.\n", command.name, roff(operands.name),
                  operands.most == 1 ? "" : "...", roff(command.summary));
  if (!operands.name.empty()) {
    text += fmt::format(".TP\n\\fI{}\\fP\n{}\n", roff(operands.name), roff(operands.help));
  }
  for (const audit::Flag& flag : command.flags) {
    const std::string names =
        flag.short_name.empty() ? flag.name : flag.short_name + ", " + flag.name;
    text += fmt::format(".TP\n\\fB{}\\fP \\fI{}\\fP\n{}\n", roff(names), roff(flag.value_name),
                        roff(flag.help));
  }
  return text;
}

ExitCode run_manual(const Invocation& invocation) {
  const std::string& kind = invocation.operands[0];
  if (kind != "man" && kind != "bash" && kind != "zsh") {
    throw Error(fmt::format("there is no manual '{}'. Give man, bash or zsh.", kind));
  }
  const auto make = kind == "man" ? manual_page : kind == "bash" ? bash_completion : zsh_completion;
  if (std::fputs(make(commands()).c_str(), stdout) < 0 || std::fflush(stdout) != 0) {
    throw Error("cannot write to standard output. Check where it leads.");
  }
  return kExitPass;
}

}  // namespace

std::string manual_page(const std::vector<Command>& all) {
  std::string page =
      fmt::format(".TH RNGAUDIT 1 \"\" \"rngaudit {}\" \"User Commands\"\n.nh\n.ad l\n{}",
                  version(), kManualIntroduction);
  for (const Command& command : all) page += manual_section(command);
  return page + std::string(kManualEnd);
}

Command manual_command() {
  return {"manual",
          "Print the manual page, or a shell's completion script",
          {"man|bash|zsh", "Which to print"},
          {},
          run_manual};
}

}  // namespace rngaudit::cli
