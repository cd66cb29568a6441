#pragma once

#include <span>
#include <string_view>

namespace rngaudit::inline support {

// A text file that rngaudit_embed (cmake/Embed.cmake) compiled into the program.
struct EmbeddedFile {
  std::string_view name;  // Without its folder.
  std::string_view text;
};

}  // namespace rngaudit::inline support
