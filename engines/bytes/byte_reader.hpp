#pragma once

#include <exception>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engines/bytes/byte_stream.hpp"

namespace rngaudit::engines {

// A window on a stream, so that a format can be detected from bytes that are then read.
class ByteReader {
 public:
  // At least this many zero bytes follow the window, for parsers that load whole words.
  static constexpr std::size_t kPadding = 64;

  // `name` stands for the stream in messages: "'dice.txt'", "standard input".
  ByteReader(std::unique_ptr<ByteStream> stream, std::string name);

  const std::string& name() const { return name_; }
  std::optional<std::uint64_t> size() const { return stream_->size(); }
  std::unique_ptr<ByteStream> reopen_at(std::uint64_t offset) const {
    return stream_->reopen_at(offset);
  }
  InputPlace trace(std::uint64_t first, std::uint64_t last) const {
    return stream_->trace(first, last);
  }

  // How many bytes of the stream precede the window.
  std::uint64_t position() const { return bytes_read_ - window().size(); }

  // The bytes that have been read and not consumed. Valid until the next `extend` or `peek`.
  std::string_view window() const { return {buffer_.data() + start_, end_ - start_}; }
  void consume(std::size_t count) { start_ += count; }

  // Adds to the window. Returns false at the end of the stream, or when cancelled. Throws Error.
  bool extend(const Cancelled& cancelled);

  // Up to `count` bytes of the window: fewer at the end, when cancelled, or when the stream broke,
  // in which case the next `extend` throws.
  std::string_view peek(std::size_t count, const Cancelled& cancelled);

  // Moves whole words of `word_bytes` to `bytes`, and returns how many: 0 at the end of the stream,
  // or when cancelled. A large request skips the window, and so a copy. Throws Error.
  std::size_t take_words(std::span<char> bytes, std::size_t word_bytes, const Cancelled& cancelled);

  // Whether nothing will follow the window.
  bool ended() const { return ended_; }

  // The Error that cut a `peek` short, if there was one.
  std::exception_ptr failure() const { return failure_; }

 private:
  std::unique_ptr<ByteStream> stream_;
  std::string name_;
  std::vector<char> buffer_;
  std::size_t start_ = 0;
  std::size_t end_ = 0;
  std::uint64_t bytes_read_ = 0;
  bool ended_ = false;
  std::exception_ptr failure_;
};

}  // namespace rngaudit::engines
