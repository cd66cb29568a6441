#include "input/containers/stored_archive.hpp"

#include <fmt/format.h>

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
    throw Error(disclosed(
        fmt::format("{} is a {} archive that must be copied before it can be read, and passes the "
                    "limit of 1 GiB for that. Save it as a file of its own.",
                    name_, kind.name)));
  }
  const auto reader = start();
  while (auto entry = reader->next_file(cancelled_)) paths_.push_back(std::move(entry->path));
}

bool StoredArchive::has(std::string_view path) const {
  return std::ranges::count(paths_, path) > 0;
}

std::unique_ptr<engines::ByteStream> StoredArchive::open(std::size_t index) const {
  auto reader = start();
  for (; reader->next_file(cancelled_) && index > 0; --index) {
    // Until some member has been read, libarchive puts off decoding those that it passes. Catching
    // up fails if they fill its buffer exactly, as files of 1 MiB do.
    if (char first = 0; kind_.is_solid) reader->read({&first, 1}, cancelled_);
  }
  return reader;
}

std::unique_ptr<engines::ByteStream> StoredArchive::open(std::string_view path) const {
  return open(std::ranges::find(paths_, path) - paths_.begin());
}

std::unique_ptr<ArchiveReader> StoredArchive::start() const {
  return std::make_unique<ArchiveReader>(engines::ByteReader(file_->reopen_at(0), name_), kind_,
                                         cancelled_);
}

}  // namespace rngaudit::input
