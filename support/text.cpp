#include "support/text.hpp"

#include "support/units.hpp"

namespace rngaudit::inline support {

Text::Text(std::string guarded)
    : shown_(std::move(guarded)), hidden_(shown_.empty() ? "" : kHiddenMark) {}

Text& Text::operator+=(const Text& more) {
  shown_ += more.shown_;
  hidden_ += more.hidden_;
  return *this;
}

Text Text::formatted(fmt::string_view format, fmt::format_args shown, fmt::format_args hidden) {
  return {fmt::vformat(format, shown), fmt::vformat(format, hidden)};
}

Text count_text(std::uint64_t count) { return disclosed(format_count(count)); }

}  // namespace rngaudit::inline support
