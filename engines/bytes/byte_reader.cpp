#include "engines/bytes/byte_reader.hpp"

#include <cstring>
#include <utility>

#include "support/error.hpp"

namespace rngaudit {

// Small enough to stay in cache between the kernel's copy and our pass over it.
constexpr std::size_t kReadBytes = std::size_t{1} << 17;

ByteReader::ByteReader(std::unique_ptr<ByteStream> stream, std::string name)
    : stream_(std::move(stream)), name_(std::move(name)), buffer_(kPadding) {}

bool ByteReader::extend(const Cancelled& cancelled) {
  if (failure_) std::rethrow_exception(failure_);
  if (ended_) return false;
  if (start_ > 0) {
    std::memmove(buffer_.data(), buffer_.data() + start_, end_ - start_ + kPadding);
    end_ -= std::exchange(start_, 0);
  }
  if (buffer_.size() < end_ + kReadBytes + kPadding) buffer_.resize(end_ + kReadBytes + kPadding);
  const auto count = stream_->read({buffer_.data() + end_, kReadBytes}, cancelled);
  end_ += count.value_or(0);
  std::memset(buffer_.data() + end_, 0, kPadding);
  ended_ = count == 0;
  return count > 0;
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

}  // namespace rngaudit
