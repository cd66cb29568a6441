#include "input/containers/archive_reader.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <clocale>
#include <cstdio>

#include "input/containers/container.hpp"
#include "input/text/lines.hpp"
#include "support/error.hpp"
#include "support/printable.hpp"
#include "support/units.hpp"

namespace rngaudit::input {
namespace {

constexpr std::size_t kMostArchiveEntries = 10000;

// libarchive converts names to the thread's locale, and loses those that it cannot hold.
class Utf8Locale {
 public:
  Utf8Locale() : utf8_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), earlier_(uselocale(utf8_)) {}
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() {
    uselocale(earlier_);
    if (utf8_ != nullptr) freelocale(utf8_);
  }

 private:
  locale_t utf8_;
  locale_t earlier_;
};

bool is_clutter(std::string_view path) {
  const std::string_view file = path.substr(path.rfind('/') + 1);
  return path.starts_with("__MACOSX/") || file.starts_with("._") || file == ".DS_Store" ||
         file == "Thumbs.db";
}

// libarchive has no code for a sound file that it cannot decode, only these words.
bool is_unsupported(std::string_view fault) {
  return std::ranges::any_of(
      std::array{"nsupported", "not supported", "codec ID", "too much memory"},
      [&](const char* words) { return fault.find(words) != fault.npos; });
}

}  // namespace

struct ArchiveReader::Callbacks {
  template <class Action>
  static la_int64_t guarded(archive* handle, void* data, const Action& action) {
    auto& self = *static_cast<ArchiveReader*>(data);
    try {
      const la_int64_t result = action(self, self.part_ ? *self.part_ : self.whole_);
      if (!self.was_cancelled_) return result;
    } catch (...) {
      self.failure_ = std::current_exception();
    }
    archive_set_error(handle, EIO, "reading stopped");
    return ARCHIVE_FATAL;
  }

  // The window stays where it is until the next `extend`, as libarchive requires.
  static la_ssize_t read(archive* handle, void* data, const void** buffer) {
    return guarded(handle, data, [&](ArchiveReader& self, engines::ByteReader& packed) {
      const engines::Cancelled& cancelled = *self.cancelled_;
      if (packed.window().empty() && !packed.extend(cancelled))
        self.was_cancelled_ = !packed.ended();
      const std::string_view bytes = packed.window();
      if (bytes.size() > self.allowance_) {
        throw Error(
            disclosed(fmt::format("{} passes the limit of {} without any content. Unpack it first.",
                                  packed.name(), format_size(kLongestBarrenBytes))));
      }
      self.allowance_ -= bytes.size();
      if (!self.has_entry_ && cancelled && cancelled()) self.was_cancelled_ = true;
      if (const std::size_t last = bytes.find_last_not_of('\0'); last != bytes.npos)
        self.padding_start_ = packed.position() + last + 1;
      packed.consume(bytes.size());
      *buffer = bytes.data();
      return static_cast<la_int64_t>(bytes.size());
    });
  }

  static la_int64_t seek(archive* handle, void* data, la_int64_t offset, int whence) {
    return guarded(
        handle, data, [&](ArchiveReader& self, const engines::ByteReader& packed) -> la_int64_t {
          const std::uint64_t size = self.whole_.size().value_or(0);
          const std::uint64_t from = whence == SEEK_SET   ? 0
                                     : whence == SEEK_END ? size
                                                          : self.part_start_ + packed.position();
          if (from + offset > size) return ARCHIVE_FATAL;
          self.part_start_ = from + offset;
          self.part_.emplace(self.whole_.reopen_at(self.part_start_), self.whole_.name());
          return static_cast<la_int64_t>(self.part_start_);
        });
  }
};

ArchiveReader::ArchiveReader(engines::ByteReader packed, const ArchiveKind& kind,
                             const engines::Cancelled& cancelled)
    : kind_(kind),
      whole_(std::move(packed)),
      archive_(archive_read_new(), archive_read_free),
      cancelled_(&cancelled),
      allowance_(kLongestBarrenBytes) {
  archive* const handle = archive_.get();
  if (handle == nullptr) throw std::bad_alloc();
  // With a warning, it would start another program to do the work.
  if (kind.support(handle) != ARCHIVE_OK) {
    throw Error(disclosed(
        fmt::format("{} is {}, which this system's libarchive cannot read. Unpack it first.",
                    whole_.name(), kind.name)));
  }
  if (kind.is_compressor) {
    archive_read_support_format_raw(handle);
    archive_read_support_format_empty(handle);
  }
  if (kind.has_directory) archive_read_set_seek_callback(handle, Callbacks::seek);
  archive_read_set_read_callback(handle, Callbacks::read);
  archive_read_set_callback_data(handle, this);
  succeeded(archive_read_open1(handle));
}

ArchiveReader::~ArchiveReader() = default;

std::optional<ArchiveEntry> ArchiveReader::next_file(const engines::Cancelled& cancelled) {
  const Utf8Locale locale;
  cancelled_ = &cancelled;
  // A member that is passed over may have any size.
  allowance_ = kind_.is_compressor ? kLongestBarrenBytes : UINT64_MAX;
  has_entry_ = false;
  while (!was_cancelled_) {
    archive_entry* entry = nullptr;
    const int status = archive_read_next_header(archive_.get(), &entry);
    // A warning is about a name or an owner.
    if (!succeeded(status == ARCHIVE_WARN ? ARCHIVE_OK : status) || status == ARCHIVE_EOF) break;
    if (++entries_ > kMostArchiveEntries) {
      throw Error(
          disclosed(fmt::format("{} has more members than the limit of {}. Unpack the one to test.",
                                whole_.name(), format_count(kMostArchiveEntries))));
    }
    const char* const path = archive_entry_pathname(entry);
    ArchiveEntry file{path == nullptr ? "?" : path};
    size_.reset();
    if (archive_entry_size_is_set(entry) != 0) size_ = file.size = archive_entry_size(entry);
    if (archive_entry_filetype(entry) != AE_IFREG || size_ == 0 || is_clutter(file.path)) continue;
    if (archive_entry_is_data_encrypted(entry) != 0) {
      throw Error(disclosed(fmt::format("{} holds {} behind a password. Unpack it first.",
                                        whole_.name(), quoted_name(file.path))));
    }
    if (file.path.starts_with("./")) file.path.erase(0, 2);
    has_entry_ = true;
    taken_ = 0;
    return file;
  }
  return {};
}

std::size_t ArchiveReader::compressor_layers() const {
  return std::max(archive_filter_count(archive_.get()) - 1, 0);
}

std::optional<std::size_t> ArchiveReader::read(std::span<char> bytes,
                                               const engines::Cancelled& cancelled) {
  if (was_cancelled_) {
    if (cancelled && cancelled()) return {};
    throw Error(disclosed(
        fmt::format("{} came too slowly to be unpacked. Save it to a file first.", whole_.name())));
  }
  if (!has_entry_) return 0;
  cancelled_ = &cancelled;
  allowance_ = kLongestBarrenBytes;
  la_ssize_t count = archive_read_data(archive_.get(), bytes.data(), bytes.size());
  // The hole at the end of a sparse file comes only after a read that reported the end.
  if (count == 0 && taken_ < size_)
    count = archive_read_data(archive_.get(), bytes.data(), bytes.size());
  if (!succeeded(count)) return {};
  if (count == 0 && kind_.is_compressor && !refuse_unread_rest(cancelled)) return {};
  taken_ += count;
  has_entry_ = count > 0;
  return count;
}

// libarchive ends without a word at whatever is not another stream, and at an empty lzip member.
bool ArchiveReader::refuse_unread_rest(const engines::Cancelled& cancelled) {
  const std::uint64_t decoded = archive_filter_bytes(archive_.get(), -1);
  const auto is_padding = [](std::string_view bytes) {
    return bytes.find_first_not_of('\0') == bytes.npos;
  };
  while (padding_start_ <= decoded + kind_.unread_trailer_bytes && is_padding(whole_.window()) &&
         whole_.position() - decoded <= kLongestBarrenBytes) {
    whole_.consume(whole_.window().size());
    if (!whole_.extend(cancelled)) return whole_.ended();
  }
  throw Error(disclosed(fmt::format(
      "{} has more data after byte {}, where its {} stream ends. Unpack it first, and check that "
      "nothing is lost.",
      whole_.name(), format_count(decoded), kind_.name)));
}

bool ArchiveReader::succeeded(std::int64_t status) const {
  if (failure_) std::rethrow_exception(failure_);
  if (status >= 0 || was_cancelled_) return !was_cancelled_;
  const char* const text = archive_error_string(archive_.get());
  const std::string fault = printable(trimmed(text == nullptr ? "it is cut short" : text, " .\n"));
  // archive_read_has_encrypted_entries would crash after an open that found no format.
  if (fault.find("is encrypted") != fault.npos)
    throw Error(disclosed(fmt::format("{} is behind a password. Unpack it first.", whole_.name())));
  if (is_unsupported(fault)) {
    throw Error(
        disclosed(fmt::format("{} uses a form of {} that is not read ({}). Unpack it first.",
                              whole_.name(), kind_.name, fault)));
  }
  throw Error(disclosed(fmt::format("{} is a damaged {} file: {}. Pack or copy it again.",
                                    whole_.name(), kind_.name, fault)));
}

}  // namespace rngaudit::input
