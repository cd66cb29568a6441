#include "engines/bytes/file_stream.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstring>

#include "support/error.hpp"

namespace rngaudit::engines {
namespace {

class FileStream final : public ByteStream {
 public:
  FileStream(Descriptor descriptor, std::string name)
      : descriptor_(std::move(descriptor)), name_(std::move(name)) {
    struct stat status {};
    if (fstat(descriptor_.get(), &status) != 0) fail();
    if (S_ISDIR(status.st_mode)) {
      throw Error(fmt::format("{} is a folder. Name one of the files in it.", name_));
    }
    can_block_ = !S_ISREG(status.st_mode);
    // Files under /proc claim to be empty, and standard input may have been read in part.
    if (const off_t start = lseek(descriptor_.get(), 0, SEEK_CUR);
        !can_block_ && start >= 0 && status.st_size > start) {
      size_ = status.st_size - start;
    }
#ifdef F_SETPIPE_SZ
    // A wide pipe lets its writer run ahead. If this is refused the pipe is only slower.
    if (S_ISFIFO(status.st_mode)) fcntl(descriptor_.get(), F_SETPIPE_SZ, 1 << 20);
#endif
  }

  std::optional<std::size_t> read(std::span<char> bytes, const Cancelled& cancelled) override {
    while (true) {
      if (!can_block_ || becomes_ready()) {
        const ssize_t count = ::read(descriptor_.get(), bytes.data(), bytes.size());
        if (count >= 0) return count;
        if (errno != EINTR && errno != EAGAIN) fail();
      }
      if (cancelled && cancelled()) return {};
    }
  }

  std::optional<std::uint64_t> size() const override { return size_; }

 private:
  bool becomes_ready() const {
    constexpr int kMilliseconds = 50;
    pollfd request{descriptor_.get(), POLLIN, 0};
    return poll(&request, 1, kMilliseconds) > 0;
  }

  [[noreturn]] void fail() const {
    throw Error(fmt::format("cannot read {}: {}.", name_, std::strerror(errno)));
  }

  Descriptor descriptor_;
  std::string name_;
  bool can_block_ = true;
  std::optional<std::uint64_t> size_;
};

}  // namespace

std::unique_ptr<ByteStream> open_file(const std::string& path) {
  Descriptor descriptor(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY));
  if (descriptor.get() < 0) {
    throw Error(fmt::format("cannot open '{}': {}. Check the path and its permissions.", path,
                            std::strerror(errno)));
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

}  // namespace rngaudit::engines
