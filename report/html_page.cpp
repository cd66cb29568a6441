#include "report/html_page.hpp"

#include <fmt/format.h>

#include <sstream>

#include "report/plot_json.hpp"
#include "report/text/escape.hpp"
#include "support/embedded_file.hpp"
#include "support/version.hpp"

namespace rngaudit::report {

std::span<const EmbeddedFile> web_files();

namespace {

// A page stays under 2 MB: this much for its plots, and the rest for its text and scripts.
constexpr std::size_t kPlotBytes = 1'300'000;

std::string joined_web_files(std::string_view extension) {
  std::string text;
  for (const EmbeddedFile& file : web_files()) {
    if (file.name.ends_with(extension)) text += file.text;
  }
  return text;
}

// The scripts are modules, for the linters. Joined, they need no imports, which spares the build a
// bundler. In return no two files may define the same name.
std::string page_script() {
  std::istringstream lines(joined_web_files(".js"));
  std::string script;
  bool in_import = false;
  for (std::string line; std::getline(lines, line);) {
    in_import = in_import || line.starts_with("import ");
    if (!in_import) script += line + "\n";
    if (line.find(';') != std::string::npos) in_import = false;
  }
  return script + "startPage();\n";
}

}  // namespace

std::string html_page(const std::string& title, const doc::Document& document,
                      const std::vector<const battery::RunResult*>& runs) {
  return fmt::format(
      R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>{title} - rngaudit</title>
<style>
{style}</style>
</head>
<body>
<header><b>rngaudit</b> {title}</header>
<main>
{body}</main>
<footer>This page was made by rngaudit {version}.</footer>
<script type="application/json" id="runs">{runs}</script>
<script type="module">
{script}</script>
</body>
</html>
)",
      fmt::arg("title", escape_markup(title)), fmt::arg("style", joined_web_files(".css")),
      fmt::arg("body", doc::to_html(document)), fmt::arg("version", version()),
      fmt::arg("runs", plot_json(runs, kPlotBytes)), fmt::arg("script", page_script()));
}

}  // namespace rngaudit::report
