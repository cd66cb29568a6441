#include "input/containers/stored_archive.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engines/bytes/file_stream.hpp"
#include "support/error.hpp"

namespace rngaudit::input {

StoredArchive::StoredArchive(engines::ByteReader packed, const ArchiveKind& kind,
                             engines::Cancelled cancelled)
    : name_(packed.name()),
      kind_(kind),
      cancelled_(std::move(cancelled)),
      file_(packed.reopen_at(0)) {
  constexpr std::uint64_t kMostCopiedBytes = std::uint64_t{1} << 30;
  if (!file_) file_ = engines::copy_to_temporary_file(packed, kMostCopiedBytes, cancelled_);
  if (!file_) {
    throw Error(
        fmt::format("{} is a {} archive that must be copied before it can be read, and passes the "
                    "limit of 1 GiB for that. Save it as a file of its own.",
                    name_, kind.name));
  }
  const auto reader = start();
  while (auto entry = reader->next_file(cancelled_)) paths_.push_back(std::move(entry->path));
}

bool StoredArchive::has(std::string_view path) const {
  return std::ranges::count(paths_, path) > 0;
}

std::unique_ptr<engines::ByteStream> StoredArchive::open(std::string_view path) const {
  auto reader = start();
  for (auto entry = reader->next_file(cancelled_); entry && entry->path != path;)
    entry = reader->next_file(cancelled_);
  return reader;
}

std::unique_ptr<ArchiveReader> StoredArchive::start() const {
  return std::make_unique<ArchiveReader>(engines::ByteReader(file_->reopen_at(0), name_), kind_,
                                         cancelled_);
}

}  // namespace rngaudit::input
