#pragma once

#include <sys/types.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <vector>

// Every call that only Linux or glibc has is made behind this header, and has a POSIX fallback.
// A function that returns bool sets errno when it fails.
namespace rngaudit::inline support {

// Programs that we start inherit none of these. In the fallback, one that another thread starts at
// that very moment may.
bool open_pipe(std::array<int, 2>& ends);
bool open_socket_pair(std::array<int, 2>& ends);
int open_temporary_file(char* pattern);  // As mkstemp.

// Safe between fork and exec.
void close_descriptors_from(int first);

// Hints for speed, which a system may ignore. A wide pipe lets its writer run ahead.
void widen_pipe(int descriptor);
void prefer_huge_pages(void* memory, std::size_t size);

// Has the process group `group` killed when the last write end of a pipe closes, as it does if we
// are killed. A member of the group must hold `read_end` open, and nothing may be written to it.
// The fallback adds a process to the group, and returns its id to be reaped; otherwise it is -1.
pid_t kill_group_on_close(int read_end, pid_t group);

// From now on, exit() runs none of the handlers registered so far. The fallback cannot learn the
// status that exit() was given, and ends with 1.
void skip_exit_handlers();

// Where Linux shows its processes and its control groups. In the fallback both are empty.
struct KernelFolders {
  std::filesystem::path processes;
  std::filesystem::path control_groups;
};
KernelFolders kernel_folders();

// In bytes; 0 if the system does not say.
std::uint64_t physical_memory();

// For each core by its number, whether this thread may run on it. In the fallback it may on all.
std::vector<bool> allowed_cores();

// Empty if it cannot be found.
std::filesystem::path program_path();

// Whether a path, with the links among its folders resolved, names an open descriptor, as
// /dev/stderr and /dev/fd/N come to do.
bool names_open_descriptor(const std::filesystem::path& path);

bool fill_from_kernel_generator(std::span<std::byte> bytes);

// The values of the C library's random() after srandom(seed), from a state of its own. In glibc,
// rand() is the same generator.
class LibcRandom {
 public:
  explicit LibcRandom(unsigned seed);
  ~LibcRandom();

  void fill(std::span<std::uint64_t> values);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace rngaudit::inline support
