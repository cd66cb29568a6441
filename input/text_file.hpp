#pragma once

#include <string>

// Small files that are read whole: batteries, plans and saved results. They come back as UTF-8
// however they were saved; PowerShell, for one, saves UTF-16. The path "-" is standard input.
// An Error holds only a clause, such as "it is over 4 MiB", for the caller's own sentence.
namespace rngaudit::input {

std::string read_text_file(const std::string& path, std::size_t most_bytes);

// The same, but a longer file is cut short instead of refused.
std::string read_text_start(const std::string& path, std::size_t most_bytes);

}  // namespace rngaudit::input
