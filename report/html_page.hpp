#pragma once

#include <string>
#include <vector>

#include "battery/result.hpp"
#include "report/text/document.hpp"

namespace rngaudit::report {

// `document` as one offline file, with the style and the scripts of report/web. Its pictures are
// drawn from `runs`.
std::string html_page(const std::string& title, const doc::Document& document,
                      const std::vector<const battery::RunResult*>& runs = {});

}  // namespace rngaudit::report
