#include "input/containers/xml_reader.hpp"

#include <expat.h>
#include <fmt/format.h>

#include "input/text/lines.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

constexpr std::string_view kTagTooLong = "a tag is longer than the limit of 1 MiB";

std::string_view local_name(std::string_view name) { return name.substr(name.rfind(':') + 1); }

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs; *pair != nullptr; pair += 2) {
    // Expat hands over the declaration of a prefix, such as xmlns:r, as one more attribute.
    if (local_name(pair[0]) == name && !std::string_view(pair[0]).starts_with("xmlns:"))
      return pair[1];
  }
  return {};
}

struct XmlReader::Callbacks {
  // Expat may call again after it was stopped.
  template <class Action>
  static void guarded(void* data, const Action& action) {
    auto& self = *static_cast<XmlReader*>(data);
    if (self.failure_) return;
    self.last_event_ = self.position();
    try {
      if (XML_GetCurrentByteCount(self.parser_.get()) > static_cast<int>(kLongestItemBytes))
        self.refuse(kTagTooLong);
      action(self);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  static void start(void* data, const char* name, const char** attributes) {
    guarded(data, [&](XmlReader& self) {
      if (++self.depth_ > kDeepestNesting)
        self.refuse(fmt::format("it is nested beyond the limit of {}", kDeepestNesting));
      self.start(local_name(name), {attributes});
    });
  }

  static void end(void* data, const char* name) {
    guarded(data, [&](XmlReader& self) {
      --self.depth_;
      self.end(local_name(name));
    });
  }

  static void text(void* data, const char* piece, int length) {
    guarded(data, [&](XmlReader& self) { self.text({piece, static_cast<std::size_t>(length)}); });
  }

  // Without a document type there are no entities, which could expand without bound.
  static void document_type(void* data, const char*, const char*, const char*, int) {
    guarded(data, [](const XmlReader& self) { self.refuse("it has a DOCTYPE"); });
  }
};

XmlReader::XmlReader(engines::ByteReader bytes)
    : bytes_(std::move(bytes)), parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
  if (!parser_) throw std::bad_alloc();
  XML_SetUserData(parser_.get(), this);
  XML_SetElementHandler(parser_.get(), Callbacks::start, Callbacks::end);
  XML_SetCharacterDataHandler(parser_.get(), Callbacks::text);
  XML_SetStartDoctypeDeclHandler(parser_.get(), Callbacks::document_type);
}

XmlReader::~XmlReader() = default;

bool XmlReader::advance(const engines::Cancelled& cancelled) {
  constexpr std::size_t kPieceBytes = 16384;
  if (failure_) std::rethrow_exception(failure_);
  if (finished_) return false;
  if (bytes_.window().empty()) {
    if ((cancelled && cancelled()) || (!bytes_.extend(cancelled) && !bytes_.ended())) return false;
  }
  const std::string_view piece = bytes_.window().substr(0, kPieceBytes);
  bytes_.consume(piece.size());
  const XML_Status status = XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()),
                                      piece.empty() ? XML_TRUE : XML_FALSE);
  if (failure_) std::rethrow_exception(failure_);
  if (status != XML_STATUS_OK) refuse(XML_ErrorString(XML_GetErrorCode(parser_.get())));
  // Expat holds an unfinished tag in memory. It may put off looking for the tag's end until it has
  // twice the bytes of its last look, so a tag within the limit can keep it silent that long.
  if (position() - last_event_ > 2 * (kLongestItemBytes + kPieceBytes)) refuse(kTagTooLong);
  finished_ = piece.empty();
  return true;
}

void XmlReader::refuse(std::string_view fault) const {
  throw Error(disclosed(
      fmt::format("{} cannot be read: {}. Save it again, or as CSV.", bytes_.name(), fault)));
}

}  // namespace rngaudit::input
