#include "engines/bytes/file_stream.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "support/error.hpp"
#include "support/system.hpp"

namespace rngaudit::engines {
namespace {

[[noreturn]] void refuse_unreadable(const std::string& name) {
  throw Error(disclosed(fmt::format("cannot read {}: {}.", name, std::strerror(errno))));
}

// A part of a regular file. It keeps its own position, so several can share a descriptor.
class StoredStream final : public ByteStream {
 public:
  StoredStream(std::shared_ptr<const Descriptor> descriptor, std::string name, std::uint64_t start,
               std::uint64_t end)
      : descriptor_(std::move(descriptor)),
        name_(std::move(name)),
        start_(std::min(start, end)),
        next_(start_),
        end_(end) {}

  std::optional<std::size_t> read(std::span<char> bytes, const Cancelled& /*cancelled*/) override {
    while (true) {
      const ssize_t count = pread(descriptor_->get(), bytes.data(),
                                  std::min(bytes.size(), end_ - next_), static_cast<off_t>(next_));
      if (count < 0 && errno == EINTR) continue;
      if (count < 0) refuse_unreadable(name_);
      next_ += count;
      return count;
    }
  }

  std::optional<std::uint64_t> size() const override { return end_ - start_; }

  std::unique_ptr<ByteStream> reopen_at(std::uint64_t offset) const override {
    return std::make_unique<StoredStream>(descriptor_, name_, start_ + offset, end_);
  }

 private:
  std::shared_ptr<const Descriptor> descriptor_;
  std::string name_;
  std::uint64_t start_;
  std::uint64_t next_;
  std::uint64_t end_;
};

class FileStream final : public ByteStream {
 public:
  FileStream(Descriptor descriptor, std::string name)
      : descriptor_(std::make_shared<Descriptor>(std::move(descriptor))), name_(std::move(name)) {
    struct stat status {};
    if (fstat(descriptor_->get(), &status) != 0) refuse_unreadable(name_);
    if (S_ISDIR(status.st_mode)) {
      throw Error(disclosed(fmt::format("{} is a folder. Name one of the files in it.", name_)));
    }
    can_block_ = !S_ISREG(status.st_mode);
    // Files under /proc claim to be empty, and standard input may have been read in part.
    if (const off_t start = lseek(descriptor_->get(), 0, SEEK_CUR);
        !can_block_ && start >= 0 && status.st_size > start) {
      start_ = start;
      size_ = status.st_size - start;
    }
    if (S_ISFIFO(status.st_mode)) widen_pipe(descriptor_->get());
  }

  std::optional<std::size_t> read(std::span<char> bytes, const Cancelled& cancelled) override {
    while (true) {
      if (!can_block_ || becomes_ready()) {
        const ssize_t count = ::read(descriptor_->get(), bytes.data(), bytes.size());
        if (count >= 0) return count;
        if (errno != EINTR && errno != EAGAIN) refuse_unreadable(name_);
      }
      if (cancelled && cancelled()) return {};
    }
  }

  std::optional<std::uint64_t> size() const override { return size_; }

  std::unique_ptr<ByteStream> reopen_at(std::uint64_t offset) const override {
    if (!size_) return nullptr;
    return std::make_unique<StoredStream>(descriptor_, name_, start_ + offset, start_ + *size_);
  }

 private:
  bool becomes_ready() const {
    constexpr int kMilliseconds = 50;
    pollfd request{descriptor_->get(), POLLIN, 0};
    return poll(&request, 1, kMilliseconds) > 0;
  }

  std::shared_ptr<const Descriptor> descriptor_;
  std::string name_;
  bool can_block_ = true;
  std::uint64_t start_ = 0;
  std::optional<std::uint64_t> size_;
};

}  // namespace

std::unique_ptr<ByteStream> open_file(const std::string& path) {
  Descriptor descriptor(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY));
  if (descriptor.get() < 0) {
    throw Error(disclosed(fmt::format("cannot open '{}': {}. Check the path and its permissions.",
                                      path, std::strerror(errno))));
  }
  return open_descriptor(std::move(descriptor), "'" + path + "'");
}

std::unique_ptr<ByteStream> open_standard_input() {
  Descriptor descriptor(fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0));
  if (descriptor.get() < 0) throw Error("standard input is closed. Pipe the numbers into it.");
  return open_descriptor(std::move(descriptor), "standard input");
}

std::unique_ptr<ByteStream> open_descriptor(Descriptor descriptor, std::string name) {
  return std::make_unique<FileStream>(std::move(descriptor), std::move(name));
}

std::unique_ptr<ByteStream> copy_to_temporary_file(ByteReader& reader, std::uint64_t most_bytes,
                                                   const Cancelled& cancelled) {
  const char* const folder = std::getenv("TMPDIR");
  std::string path =
      fmt::format("{}/rngaudit-XXXXXX", folder != nullptr && *folder != 0 ? folder : "/tmp");
  const auto file = std::make_shared<Descriptor>(open_temporary_file(path.data()));
  const auto refuse = [&] {
    throw Error(disclosed(
        fmt::format("cannot copy {} to a temporary file: {}. Set TMPDIR to a folder with room.",
                    reader.name(), std::strerror(errno))));
  };
  if (file->get() < 0) refuse();
  unlink(path.c_str());
  std::uint64_t size = 0;
  while (!reader.window().empty() || (!(cancelled && cancelled()) && reader.extend(cancelled))) {
    const ssize_t count = write(file->get(), reader.window().data(), reader.window().size());
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) refuse();
    reader.consume(count);
    if ((size += count) > most_bytes) return nullptr;
  }
  if (!reader.ended())
    throw Error(disclosed(fmt::format(
        "the run ended before {} had come whole. Save it to a file first.", reader.name())));
  return std::make_unique<StoredStream>(file, reader.name(), 0, size);
}

}  // namespace rngaudit::engines
