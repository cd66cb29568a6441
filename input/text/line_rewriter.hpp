#pragma once

#include <exception>
#include <string>
#include <string_view>

#include "engines/bytes/byte_reader.hpp"
#include "support/text.hpp"

namespace rngaudit::input {

// A text made from another, line by line. A subclass writes one line feed for each line that it is
// given, so that every value keeps the number of its line.
class LineRewriter : public engines::ByteStream {
 public:
  explicit LineRewriter(engines::ByteReader reader) : reader_(std::move(reader)) {}

  std::optional<std::size_t> read(std::span<char> bytes, const engines::Cancelled& cancelled) final;

 protected:
  // Appends to `out`. The line lacks its line feed, and is a view into a ByteReader's window.
  virtual void rewrite(std::string_view line, std::string& out) = 0;
  virtual void finish(std::string& /*out*/) {}

  std::uint64_t line_number() const { return line_; }

  // Throws Error, about the current line.
  [[noreturn]] void refuse(const Text& complaint, std::string_view excerpt = {}) const;

 private:
  void rewrite_window();

  engines::ByteReader reader_;
  std::uint64_t line_ = 1;
  std::string out_;
  std::size_t taken_ = 0;  // Of `out_`.
  std::uint64_t idle_bytes_ = 0;
  bool finished_ = false;
  std::exception_ptr failure_;  // To be thrown after `out_`.
};

}  // namespace rngaudit::input
