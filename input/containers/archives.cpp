// Containers of several files: zip and 7z, which have a directory, and tar, which is read in order.
#include <archive.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "engines/note_kinds.hpp"
#include "input/containers/container.hpp"
#include "input/containers/stored_archive.hpp"
#include "input/containers/workbook.hpp"
#include "input/request/members.hpp"
#include "input/text/lines.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

constexpr ArchiveKind kZip{
    .name = "zip", .support = archive_read_support_format_zip_seekable, .has_directory = true};
constexpr ArchiveKind kSevenZip{.name = "7z",
                                .support = archive_read_support_format_7zip,
                                .has_directory = true,
                                .is_solid = true};
constexpr ArchiveKind kTar{.name = "tar", .support = archive_read_support_format_tar};

engines::ByteReader as_member(std::unique_ptr<engines::ByteStream> bytes,
                              const std::string& archive_name, const std::string& path,
                              Unpacking& unpacking) {
  unpacking.info.notes.push_back({notes::kMember, {{"name", disclosed(shortened(path))}}});
  return {std::move(bytes), fmt::format("{} in {}", quoted_name(path), archive_name)};
}

template <const ArchiveKind& kKind>
engines::ByteReader open_stored(engines::ByteReader packed, Unpacking& unpacking) {
  InputRequest& request = unpacking.request;
  const StoredArchive stored(std::move(packed), kKind, request.options.cancelled);
  if (is_workbook(stored)) return open_workbook(stored, unpacking);
  if (stored.has("[Content_Types].xml") || (stored.has("mimetype") && stored.has("content.xml"))) {
    throw Error(disclosed(fmt::format(
        "{} is an office document of a kind that is not read. Save the sheet as .xlsx or CSV.",
        stored.name())));
  }
  const std::vector<std::string>& paths = stored.paths();
  const std::vector<std::string>& members = request.options.members;
  // An only member need not be named, and then --member is for what it holds.
  const bool is_for_inner = paths.size() == 1 && !members.empty() && members[0] != "1" &&
                            !names_member(members[0], paths[0]);
  const std::size_t chosen = choose_member(
      stored.name(), is_for_inner ? std::nullopt : take_member(request), "file", paths);
  return as_member(stored.open(chosen), stored.name(), paths[chosen], unpacking);
}

// The first file of a tar archive, which turns into an error if a second follows it.
class OnlyMember final : public engines::ByteStream {
 public:
  OnlyMember(std::unique_ptr<ArchiveReader> reader, std::string archive_name, std::string path)
      : reader_(std::move(reader)),
        size_(reader_->size()),
        archive_name_(std::move(archive_name)),
        paths_{std::move(path)} {}

  std::optional<std::size_t> read(std::span<char> bytes,
                                  const engines::Cancelled& cancelled) override {
    const auto count = reader_->read(bytes, cancelled);
    if (count != 0) return count;
    bool is_whole = true;
    while (is_whole) {
      const auto entry = reader_->next_file(cancelled);
      if (!entry) break;
      paths_.push_back(entry->path);
      is_whole = entry->size <= kLongestBarrenBytes && paths_.size() <= kMostListedMembers;
    }
    if (paths_.size() > 1) ask_for_member(archive_name_, {}, "file", paths_, is_whole);
    return 0;
  }

  std::optional<std::uint64_t> size() const override { return size_; }
  engines::InputPlace trace(std::uint64_t first, std::uint64_t last) const override {
    return reader_->trace(first, last);
  }

 private:
  std::unique_ptr<ArchiveReader> reader_;
  std::optional<std::uint64_t> size_;
  std::string archive_name_;
  std::vector<std::string> paths_;
};

engines::ByteReader open_tar(engines::ByteReader packed, Unpacking& unpacking) {
  constexpr std::size_t kLookAheadBytes = std::size_t{4} << 20;
  const engines::Cancelled& cancelled = unpacking.request.options.cancelled;
  const std::string name = packed.name();
  auto reader = std::make_unique<ArchiveReader>(std::move(packed), kTar, cancelled);
  const auto wanted = take_member(unpacking.request);
  std::vector<std::string> paths;
  while (const auto entry = reader->next_file(cancelled)) {
    paths.push_back(entry->path);
    if (wanted && !names_member(*wanted, entry->path) && *wanted != std::to_string(paths.size()))
      continue;
    if (wanted) return as_member(std::move(reader), name, entry->path, unpacking);
    engines::ByteReader member =
        as_member(std::make_unique<OnlyMember>(std::move(reader), name, entry->path), name,
                  entry->path, unpacking);
    // After a small first file, such as a README, the question comes before any test.
    if (entry->size < kLookAheadBytes) member.peek(kLookAheadBytes, cancelled);
    if (member.failure()) std::rethrow_exception(member.failure());
    return member;
  }
  if (cancelled && cancelled()) return {std::move(reader), name};
  ask_for_member(name, wanted, "file", paths);
}

// The oldest form has no signature, but every form has the sum of its header, in octal.
bool starts_as_tar(std::string_view sample) {
  constexpr std::size_t kHeaderBytes = 512;
  constexpr std::size_t kSumStart = 148;
  constexpr std::size_t kSumBytes = 8;
  if (sample.size() < kHeaderBytes) return false;
  if (sample.substr(257, 5) == "ustar" && sample.find('\0') < kHeaderBytes) return true;
  unsigned sum = 0;
  for (std::size_t at = 0; at < kHeaderBytes; ++at)
    sum += at - kSumStart < kSumBytes ? ' ' : static_cast<unsigned char>(sample[at]);
  const std::string_view digits =
      trimmed(sample.substr(kSumStart, kSumBytes), std::string_view(" \0", 2));
  unsigned stated = 0;
  return sample[99] == '\0' &&
         std::from_chars(digits.begin(), digits.end(), stated, 8).ptr == digits.end() &&
         stated == sum;
}

bool starts_as_zip(std::string_view sample) {
  return sample.starts_with("PK\x03\x04") || sample.starts_with("PK\x05\x06") ||
         sample.starts_with("PK\x07\x08");
}

}  // namespace

Container zip_container() {
  return {.name = kZip.name, .recognises = starts_as_zip, .open = open_stored<kZip>};
}

Container seven_zip_container() {
  return {.name = kSevenZip.name,
          .recognises =
              [](std::string_view sample) { return sample.starts_with("7z\xbc\xaf\x27\x1c"); },
          .open = open_stored<kSevenZip>};
}

Container tar_container() {
  return {.name = kTar.name, .recognises = starts_as_tar, .open = open_tar};
}

}  // namespace rngaudit::input
