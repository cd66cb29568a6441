#include "support/system.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <mutex>
#include <sstream>
#include <thread>

#include "support/descriptor.hpp"

// The tests build this file a second time with RNGAUDIT_POSIX_ONLY, to run the fallbacks.
#if defined(__linux__) && defined(__GLIBC__) && !defined(RNGAUDIT_POSIX_ONLY)
#define RNGAUDIT_LINUX
#include <sched.h>
#include <sys/syscall.h>
#endif

namespace rngaudit::inline support {
namespace {

[[maybe_unused]] bool close_on_exec(std::span<const int> descriptors) {
  for (const int descriptor : descriptors) fcntl(descriptor, F_SETFD, FD_CLOEXEC);
  return true;
}

template <class Read>
bool fill_by_reading(std::span<std::byte> bytes, const Read& read_some) {
  while (!bytes.empty()) {
    const auto count = read_some(bytes);
    if (count > 0) {
      bytes = bytes.subspan(count);
    } else if (count == 0 || errno != EINTR) {
      if (count == 0) errno = EIO;
      return false;
    }
  }
  return true;
}

}  // namespace

bool open_pipe(std::array<int, 2>& ends) {
#ifdef RNGAUDIT_LINUX
  return pipe2(ends.data(), O_CLOEXEC) == 0;
#else
  return pipe(ends.data()) == 0 && close_on_exec(ends);
#endif
}

bool open_socket_pair(std::array<int, 2>& ends) {
#ifdef RNGAUDIT_LINUX
  return socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0;
#else
  return socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) == 0 && close_on_exec(ends);
#endif
}

int open_temporary_file(char* pattern) {
#ifdef RNGAUDIT_LINUX
  return mkostemp(pattern, O_CLOEXEC);
#else
  const int descriptor = mkstemp(pattern);
  if (descriptor >= 0) close_on_exec({&descriptor, 1});
  return descriptor;
#endif
}

void close_descriptors_from(int first) {
  // By number, since the glibc of many clusters is too old to have the function.
#if defined(RNGAUDIT_LINUX) && defined(SYS_close_range)
  if (syscall(SYS_close_range, first, ~0U, 0) == 0) return;
#endif
  // The limit may be a billion, and descriptors are handed out from the lowest.
  const long limit = std::clamp(sysconf(_SC_OPEN_MAX), 1024L, 65536L);
  for (int number = first; number < limit; ++number) close(number);
}

void widen_pipe([[maybe_unused]] int descriptor) {
#ifdef RNGAUDIT_LINUX
  fcntl(descriptor, F_SETPIPE_SZ, 1 << 20);
#endif
}

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t size) {
#ifdef RNGAUDIT_LINUX
  madvise(memory, size, MADV_HUGEPAGE);
#endif
}

// Unlike PR_SET_PDEATHSIG, this covers grandchildren and outlasts the thread that started them.
pid_t kill_group_on_close(int read_end, pid_t group) {
#ifdef RNGAUDIT_LINUX
  fcntl(read_end, F_SETOWN, -group);
  fcntl(read_end, F_SETSIG, SIGKILL);
  fcntl(read_end, F_SETFL, O_ASYNC);
  return -1;
#else
  // The watcher must outlive a SIGTERM to the group, and run none of our handlers.
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  const pid_t watcher = fork();
  if (watcher == 0) {
    if (setpgid(0, group) != 0) _exit(1);
    dup2(read_end, 0);
    close_descriptors_from(1);
    for (char nothing = 0; read(0, &nothing, 1) < 0 && errno == EINTR;) {
    }
    kill(-group, SIGKILL);
    _exit(0);
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  // Both set the group, so that it holds whichever runs first.
  if (watcher > 0) setpgid(watcher, group);
  return watcher;
#endif
}

void skip_exit_handlers() {
#ifdef RNGAUDIT_LINUX
  on_exit([](int status, void*) { _exit(status); }, nullptr);
#else
  std::atexit([] { _exit(1); });
#endif
}

KernelFolders kernel_folders() {
#ifdef __linux__
  return {"/proc", "/sys/fs/cgroup"};
#else
  return {};
#endif
}

std::uint64_t physical_memory() {
#ifdef _SC_PHYS_PAGES
  const auto pages = static_cast<std::uint64_t>(std::max(0L, sysconf(_SC_PHYS_PAGES)));
  return pages * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
#else
  return 0;
#endif
}

std::vector<bool> allowed_cores() {
#ifdef RNGAUDIT_LINUX
  // One cpu_set_t holds 1,024 cores, and the kernel refuses a mask with fewer than it may have.
  std::array<cpu_set_t, 8> mask{};
  if (sched_getaffinity(0, sizeof mask, mask.data()) == 0) {
    std::vector<bool> allowed(8 * sizeof mask);
    for (std::size_t core = 0; core < allowed.size(); ++core)
      allowed[core] = CPU_ISSET_S(core, sizeof mask, mask.data());
    while (!allowed.back()) allowed.pop_back();
    return allowed;
  }
#endif
  return std::vector<bool>(std::max(1U, std::thread::hardware_concurrency()), true);
}

std::filesystem::path program_path() {
  std::error_code error;
#ifdef RNGAUDIT_LINUX
  return std::filesystem::read_symlink("/proc/self/exe", error);
#else
  Dl_info module{};
  if (dladdr(reinterpret_cast<void*>(&program_path), &module) == 0) return {};
  // This may be the name that the program was called by, which the shell looked up in PATH.
  const std::filesystem::path name = module.dli_fname;
  const char* const search_path = std::getenv("PATH");
  std::istringstream folders(name.has_parent_path() || search_path == nullptr ? "." : search_path);
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::filesystem::path path = std::filesystem::canonical(folder / name, error);
    if (!error && access(path.c_str(), X_OK) == 0) return path;
  }
  return {};
#endif
}

// Linux keeps these names in /proc, and other systems in /dev/fd itself.
bool names_open_descriptor(const std::filesystem::path& path) {
  return path.native().starts_with("/proc/") || path.native().starts_with("/dev/fd/");
}

bool fill_from_kernel_generator(std::span<std::byte> bytes) {
#if defined(RNGAUDIT_LINUX) && defined(SYS_getrandom)
  return fill_by_reading(bytes, [](std::span<std::byte> rest) {
    return syscall(SYS_getrandom, rest.data(), rest.size(), 0);
  });
#else
  const Descriptor device(open("/dev/urandom", O_RDONLY | O_CLOEXEC));
  return device.get() >= 0 && fill_by_reading(bytes, [&](std::span<std::byte> rest) {
           return read(device.get(), rest.data(), rest.size());
         });
#endif
}

#ifdef RNGAUDIT_LINUX

struct LibcRandom::State {
  explicit State(unsigned seed) { initstate_r(seed, table.data(), table.size(), &data); }

  void fill(std::span<std::uint64_t> values) {
    for (std::uint64_t& value : values) {
      std::int32_t drawn = 0;
      random_r(&data, &drawn);
      value = drawn;
    }
  }

  alignas(std::int32_t) std::array<char, 128> table{};
  random_data data{};
};

#else

// POSIX has one generator for the whole process, so each use lends it our table, under a lock.
struct LibcRandom::State {
  explicit State(unsigned seed) {
    const std::lock_guard lock(lending);
    setstate(initstate(seed, table.data(), table.size()));
  }

  void fill(std::span<std::uint64_t> values) {
    const std::lock_guard lock(lending);
    char* const before = setstate(table.data());
    for (std::uint64_t& value : values) value = random();
    setstate(before);
  }

  static inline std::mutex lending;
  alignas(std::int32_t) std::array<char, 128> table{};
};

#endif

LibcRandom::LibcRandom(unsigned seed) : state_(std::make_unique<State>(seed)) {}
LibcRandom::~LibcRandom() = default;

void LibcRandom::fill(std::span<std::uint64_t> values) { state_->fill(values); }

}  // namespace rngaudit::inline support
