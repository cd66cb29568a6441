#include "engines/bytes/byte_reader.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <utility>

#include "support/error.hpp"

namespace rngaudit::engines {

// Small enough to stay in cache between the kernel's copy and our pass over it.
constexpr std::size_t kReadBytes = std::size_t{1} << 17;

// A read lands at the start of a cache line. A few bytes further on, the kernel's copy can take
// five times as long, as it does on Zen 3.
constexpr std::size_t kCacheLine = 64;

ByteReader::ByteReader(std::unique_ptr<ByteStream> stream, std::string name)
    : stream_(std::move(stream)), name_(std::move(name)), buffer_(kPadding) {}

bool ByteReader::extend(const Cancelled& cancelled) {
  if (failure_) std::rethrow_exception(failure_);
  if (ended_) return false;
  const std::size_t kept = end_ - start_;
  const std::size_t room = kept + kCacheLine + kReadBytes + kPadding;
  if (buffer_.size() < room) buffer_.resize(room);
  // A window that only grows stays in place, lest it be moved again for each read.
  if (start_ >= kCacheLine || kept == 0) {
    const std::size_t start =
        -(reinterpret_cast<std::uintptr_t>(buffer_.data()) + kept) % kCacheLine;
    std::memmove(buffer_.data() + start, buffer_.data() + start_, kept);
    start_ = start;
    end_ = start + kept;
    std::memset(buffer_.data() + end_, 0, kPadding);
  }
  const auto count = stream_->read({buffer_.data() + end_, kReadBytes}, cancelled);
  end_ += count.value_or(0);
  bytes_read_ += count.value_or(0);
  std::memset(buffer_.data() + end_, 0, kPadding);
  ended_ = count == 0;
  return count > 0;
}

std::size_t ByteReader::take_words(std::span<char> bytes, std::size_t word_bytes,
                                   const Cancelled& cancelled) {
  std::size_t count = 0;
  if (window().empty() && bytes.size() >= kReadBytes / 4 && !failure_ && !ended_) {
    const auto read = stream_->read(bytes, cancelled);
    ended_ = read == 0;
    if (read.value_or(0) == 0) return 0;
    bytes_read_ += *read;
    count = *read / word_bytes;
    // A pipe may hand over a part of a word, which waits in the window for the rest.
    const auto rest = bytes.subspan(count * word_bytes, *read % word_bytes);
    buffer_.resize(std::max(buffer_.size(), word_bytes + kPadding));
    std::fill_n(std::ranges::copy(rest, buffer_.begin()).out, kPadding, 0);
    start_ = 0, end_ = rest.size();
    if (count > 0) return count;
  }
  while (window().size() < word_bytes) {
    if (!extend(cancelled)) return 0;
  }
  count = std::min(bytes.size(), window().size()) / word_bytes;
  std::memcpy(bytes.data(), window().data(), count * word_bytes);
  consume(count * word_bytes);
  return count;
}

std::string_view ByteReader::peek(std::size_t count, const Cancelled& cancelled) {
  try {
    while (window().size() < count && extend(cancelled)) {
    }
  } catch (const Error&) {
    failure_ = std::current_exception();
  }
  return window().substr(0, count);
}

}  // namespace rngaudit::engines
