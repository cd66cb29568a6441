#include "input/text/line_rewriter.hpp"

#include <fmt/format.h>

#include "input/text/lines.hpp"
#include "support/error.hpp"

namespace rngaudit::input {

std::optional<std::size_t> LineRewriter::read(std::span<char> bytes,
                                              const engines::Cancelled& cancelled) {
  if (taken_ == out_.size()) out_.clear(), taken_ = 0;
  while (out_.empty() && !finished_) {
    if (failure_) std::rethrow_exception(failure_);
    try {
      rewrite_window();
      if (out_.empty() && !finished_ && !reader_.extend(cancelled) && !reader_.ended()) return {};
    } catch (const Error&) {
      failure_ = std::current_exception();
    }
  }
  const std::size_t count = out_.copy(bytes.data(), bytes.size(), taken_);
  taken_ += count;
  return count;
}

void LineRewriter::rewrite_window() {
  constexpr std::size_t kEnoughBytes = std::size_t{1} << 16;
  for (; out_.size() < kEnoughBytes; ++line_) {
    const std::string_view text = reader_.window();
    const std::size_t end = text.find('\n');
    if (std::min(end, text.size()) > kLongestItemBytes)
      refuse("the line is longer than the limit of 1 MiB. Check the line ends.");
    if (end == text.npos && !reader_.ended()) return;
    if (text.empty()) {
      finish(out_);
      finished_ = true;
      return;
    }
    const std::size_t before = out_.size();
    rewrite(text.substr(0, end), out_);
    const std::size_t length = end == text.npos ? text.size() : end + 1;
    idle_bytes_ = out_.find_first_not_of('\n', before) == out_.npos ? idle_bytes_ + length : 0;
    if (idle_bytes_ > kLongestIdleBytes)
      refuse("the limit of 64 MiB of text without a value is passed. Check the format.");
    reader_.consume(length);
  }
}

void LineRewriter::refuse(const Text& complaint, std::string_view excerpt) const {
  throw Error({reader_.name(), FaultPlace::Unit::kLine, line_}, complaint, excerpt);
}

}  // namespace rngaudit::input
