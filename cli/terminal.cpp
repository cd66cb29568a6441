#include "cli/terminal.hpp"

#include <unistd.h>

#include <cstdlib>

#include "support/output_file.hpp"

namespace rngaudit::cli {
namespace {

bool wants_colour() {
  // Open MPI gives each rank a terminal, even when the job's output goes to a log.
  if (std::getenv("OMPI_COMM_WORLD_RANK") != nullptr) return false;
  const char* const no_colour = std::getenv("NO_COLOR");
  const char* const terminal = std::getenv("TERM");
  return ::isatty(STDOUT_FILENO) != 0 && (no_colour == nullptr || *no_colour == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

}  // namespace

void print_document(const report::doc::Document& document) {
  print_text(report::doc::to_terminal(document, wants_colour()));
}

}  // namespace rngaudit::cli
