#pragma once

#include <exception>
#include <memory>
#include <string_view>

#include "engines/bytes/byte_reader.hpp"

struct XML_ParserStruct;

namespace rngaudit::input {

// An element's attributes. Names here and below come without their namespace's prefix.
struct XmlAttributes {
  const char** pairs;

  // Empty if it is absent.
  std::string_view operator[](std::string_view name) const;
};

// Expat, reading from a ByteReader piece by piece. A subclass takes the events, and may throw.
class XmlReader {
 public:
  explicit XmlReader(engines::ByteReader bytes);
  XmlReader(const XmlReader&) = delete;
  XmlReader& operator=(const XmlReader&) = delete;
  virtual ~XmlReader();

  // Parses one more piece. Returns false at the end, or when cancelled. Throws Error.
  bool advance(const engines::Cancelled& cancelled);

  bool finished() const { return finished_; }
  std::uint64_t position() const { return bytes_.position(); }

 protected:
  virtual void start(std::string_view name, const XmlAttributes& attributes) = 0;
  virtual void end(std::string_view /*name*/) {}
  virtual void text(std::string_view /*piece*/) {}

  [[noreturn]] void refuse(std::string_view fault) const;

 private:
  struct Callbacks;

  engines::ByteReader bytes_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_ParserStruct*)> parser_;
  std::size_t depth_ = 0;
  std::uint64_t last_event_ = 0;  // The position at that time.
  bool finished_ = false;
  std::exception_ptr failure_;  // No exception may pass through Expat.
};

}  // namespace rngaudit::input
