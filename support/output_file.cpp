#include "support/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "support/error.hpp"
#include "support/printable.hpp"
#include "support/system.hpp"

namespace rngaudit::inline support {
namespace {

namespace fs = std::filesystem;

// These helpers return 0 or an errno.
int write_whole(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = ::write(descriptor, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      ::usleep(1000);  // The reader left its pipe non-blocking.
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

int write_and_close(int descriptor, std::string_view text) {
  if (descriptor < 0) return errno;
  const int error = write_whole(descriptor, text);
  return ::close(descriptor) != 0 && error == 0 ? errno : error;
}

int write_standard_output(std::string_view text) {
  std::fflush(stdout);
  return write_whole(STDOUT_FILENO, text);
}

// Opens a new file beside `target`, and names it in `name`. Unlike mkstemp, it obeys the umask.
int open_beside(const fs::path& target, fs::path& name) {
  for (int attempt = 0;; ++attempt) {
    name = target.parent_path() / fmt::format(".rngaudit-{}-{}.tmp", ::getpid(), attempt);
    const int descriptor = ::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor >= 0 || errno != EEXIST) return descriptor;
  }
}

// Also follows a link to a file that does not exist yet. It stops at the name of an open
// descriptor, whose file is not ours to replace.
fs::path follow_links(fs::path path) {
  constexpr int kMostLinks = 40;
  std::error_code ignored;
  for (int links = 0; links < kMostLinks; ++links) {
    path = fs::absolute(path, ignored);
    const fs::path folder = fs::canonical(path.parent_path(), ignored);
    if (!folder.empty()) path = folder / path.filename();
    if (names_open_descriptor(path) || !fs::is_symlink(path, ignored)) break;
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return path;
}

bool is_open_as_standard_output(const struct stat& file) {
  struct stat out {};
  if (::fstat(STDOUT_FILENO, &out) != 0) return false;
  // /dev/null may take any number of reports.
  if (S_ISCHR(out.st_mode) && ::isatty(STDOUT_FILENO) == 0) return false;
  return out.st_dev == file.st_dev && out.st_ino == file.st_ino;
}

std::string_view cure_for(int error_number) {
  switch (error_number) {
    case ENOENT:
      return "Create its folder, or choose another path.";
    case EISDIR:
      return "Give the name of a file.";
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
      return "Free some space, or choose another path.";
    default:
      return "Choose another path.";
  }
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (path_.empty()) throw Error("a report's path is empty. Give a file, or - for stdout.");
  struct stat file {};
  const bool exists = path_ != "-" && ::stat(path_.c_str(), &file) == 0;
  if (path_ == "-" || (exists && is_open_as_standard_output(file))) {
    kind_ = Kind::kStandardOutput;
    return;
  }
  if (!exists && errno != ENOENT) refuse(errno);
  if (S_ISDIR(file.st_mode) || path_.ends_with('/')) refuse(EISDIR);
  if (exists && ::access(path_.c_str(), W_OK) != 0) refuse(errno);
  target_ = follow_links(path_);
  if (exists && (!S_ISREG(file.st_mode) || names_open_descriptor(target_))) {
    kind_ = Kind::kStream;
    return;
  }
  fs::path probe;
  if (const int error = write_and_close(open_beside(target_, probe), "")) refuse(error);
  ::unlink(probe.c_str());
}

void OutputFile::write(std::string_view text) const {
  if (kind_ == Kind::kFile) return replace(text);
  const int error =
      kind_ == Kind::kStandardOutput
          ? write_standard_output(text)
          : write_and_close(::open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC), text);
  if (error != 0) refuse(error);
}

// There is no fsync: it can take longer than a whole run, and only a power cut would tell.
void OutputFile::replace(std::string_view text) const {
  fs::path temporary;
  const int descriptor = open_beside(target_, temporary);
  if (descriptor < 0) refuse(errno);
  if (struct stat old{}; ::stat(target_.c_str(), &old) == 0) {
    ::fchmod(descriptor, old.st_mode & 0777);
  }
  int error = write_and_close(descriptor, text);
  if (error == 0 && ::rename(temporary.c_str(), target_.c_str()) == 0) return;
  if (error == 0) error = errno;
  ::unlink(temporary.c_str());
  // A file that is mounted into a container cannot be renamed over.
  if (error == EBUSY) {
    error = write_and_close(::open(target_.c_str(), O_WRONLY | O_TRUNC | O_CLOEXEC), text);
  }
  if (error != 0) refuse(error);
}

bool OutputFile::overwrites(const std::string& other) const {
  if (kind_ == Kind::kStandardOutput || other.empty()) return false;
  struct stat ours {};
  struct stat theirs {};
  if (::stat(path_.c_str(), &ours) != 0) return follow_links(other) == target_;
  return !S_ISCHR(ours.st_mode) && ::stat(other.c_str(), &theirs) == 0 &&
         ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

void OutputFile::refuse(int error_number) const {
  throw Error(fmt::format("cannot write {}: {}. {}",
                          path_ == "-" ? "to standard output" : "'" + printable(path_) + "'",
                          std::generic_category().message(error_number), cure_for(error_number)));
}

void print_text(std::string_view text) {
  const int error = write_standard_output(text);
  if (error == 0 || error == EPIPE) return;
  throw Error(fmt::format("cannot write to standard output: {}. Send it somewhere else.",
                          std::generic_category().message(error)));
}

}  // namespace rngaudit::inline support
