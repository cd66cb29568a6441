#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace rngaudit::inline support {

// Where a report goes. A file is replaced in one step, so it always holds a whole report, the old
// or the new. Standard output ("-"), a device or a FIFO is written to as it is.
class OutputFile {
 public:
  // Throws Error when `path` cannot be written. It leaves nothing behind.
  explicit OutputFile(std::string path);

  // Throws Error.
  void write(std::string_view text) const;

  bool is_standard_output() const { return kind_ == Kind::kStandardOutput; }
  // True when a second write takes the place of the first.
  bool is_replaceable() const { return kind_ == Kind::kFile; }
  // True when writing would destroy the file `other`, by whatever name or link it is reached.
  bool overwrites(const std::string& other) const;

  const std::string& path() const { return path_; }

 private:
  enum class Kind { kStandardOutput, kStream, kFile };

  void replace(std::string_view text) const;
  [[noreturn]] void refuse(int error_number) const;

  std::string path_;
  std::filesystem::path target_;  // With symbolic links followed.
  Kind kind_ = Kind::kFile;
};

// Prints text for people. A reader that has left, as `head` does, is no error; a full disk is.
void print_text(std::string_view text);

}  // namespace rngaudit::inline support
