// These run twice: on the system's own calls, and in `posix_tests` on the fallbacks.
#include "support/system.hpp"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <set>
#include <thread>

#include "support/descriptor.hpp"

namespace rngaudit {
namespace {

bool closes_on_exec(const Descriptor& descriptor) {
  return fcntl(descriptor.get(), F_GETFD) == FD_CLOEXEC;
}

// The wait status of a child process that runs `body`.
template <class Body>
int status_of_fork(const Body& body) {
  const pid_t child = fork();
  if (child == 0) _exit(body());
  int status = -1;
  waitpid(child, &status, 0);
  return status;
}

TEST(System, ChannelsCarryBytesAndAreNotInherited) {
  for (const auto open_channel : {open_pipe, open_socket_pair}) {
    std::array<int, 2> ends{};
    ASSERT_TRUE(open_channel(ends));
    const Descriptor from(ends[0]), to(ends[1]);
    EXPECT_TRUE(closes_on_exec(from) && closes_on_exec(to));
    widen_pipe(from.get());
    char letter = 0;
    ASSERT_EQ(write(to.get(), "x", 1), 1);
    ASSERT_EQ(read(from.get(), &letter, 1), 1);
    EXPECT_EQ(letter, 'x');
  }
}

TEST(System, ATemporaryFileIsNotInherited) {
  std::string path = ::testing::TempDir() + "rngaudit-XXXXXX";
  const Descriptor file(open_temporary_file(path.data()));
  EXPECT_TRUE(closes_on_exec(file));
  EXPECT_EQ(unlink(path.c_str()), 0);
}

TEST(System, ClosesDescriptorsFromTheFirstOn) {
  const auto is_open = [](int number) { return fcntl(number, F_GETFD) >= 0; };
  const auto body = [&] {
    for (const int number : {9, 10, 200}) dup2(STDERR_FILENO, number);
    close_descriptors_from(10);
    return is_open(9) && !is_open(10) && !is_open(200) ? 0 : 1;
  };
  EXPECT_EQ(status_of_fork(body), 0);
}

TEST(System, AGroupIsKilledWhenThePipeCloses) {
  std::array<int, 2> ends{};
  ASSERT_TRUE(open_pipe(ends));
  const Descriptor read_end(ends[0]);
  const pid_t child = fork();
  if (child == 0) {
    close(ends[1]);
    _exit(static_cast<int>(sleep(10)));
  }
  setpgid(child, child);
  const pid_t watcher = kill_group_on_close(read_end.get(), child);
  int status = 0;
  usleep(20'000);
  EXPECT_EQ(waitpid(child, &status, WNOHANG), 0);
  close(ends[1]);
  waitpid(child, &status, 0);
  EXPECT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL) << status;
  EXPECT_TRUE(watcher == -1 || waitpid(watcher, nullptr, 0) == watcher);
}

TEST(System, ExitSkipsEarlierHandlers) {
  const int status = status_of_fork([]() -> int {
    std::atexit([] { _exit(7); });
    skip_exit_handlers();
    std::exit(1);
  });
  EXPECT_TRUE(WIFEXITED(status) && WEXITSTATUS(status) == 1) << status;
}

TEST(System, FindsTheProgram) {
  EXPECT_EQ(program_path(), std::filesystem::canonical(::testing::internal::GetArgvs()[0]));
}

#ifdef __linux__
TEST(System, AThreadIsAllowedTheCoresThatItIsBoundTo) {
  std::vector<bool> allowed;
  std::size_t core = 0;
  std::thread([&] {
    core = sched_getcpu();
    cpu_set_t mask{};
    CPU_SET(core, &mask);
    ASSERT_EQ(sched_setaffinity(0, sizeof mask, &mask), 0);
    allowed = allowed_cores();
  }).join();
#ifdef RNGAUDIT_POSIX_ONLY
  EXPECT_EQ(allowed, std::vector(std::thread::hardware_concurrency(), true));
#else
  EXPECT_TRUE(allowed.at(core));
  EXPECT_EQ(std::count(allowed.begin(), allowed.end(), true), 1);
#endif
}
#endif

TEST(System, KnowsTheNamesOfDescriptors) {
  EXPECT_TRUE(names_open_descriptor(std::filesystem::canonical("/dev/fd") / "1"));
  EXPECT_TRUE(names_open_descriptor("/dev/fd/1"));
  EXPECT_FALSE(names_open_descriptor("/tmp/dev/fd/1"));
}

TEST(System, TheKernelFillsEveryWord) {
  std::vector<std::uint64_t> words(1000);
  ASSERT_TRUE(fill_from_kernel_generator(std::as_writable_bytes(std::span(words))));
  words.push_back(0);
  EXPECT_EQ(std::set(words.begin(), words.end()).size(), words.size());
}

TEST(System, LibcGeneratorsDisturbNeitherEachOtherNorTheProcess) {
  srandom(5);
  LibcRandom first(5), other(6);
  for (int round = 0; round < 20; ++round) {
    std::array<std::uint64_t, 7> values{}, ignored{};
    first.fill(values);
    other.fill(ignored);
    for (const std::uint64_t value : values) ASSERT_EQ(value, random());
  }
}

}  // namespace
}  // namespace rngaudit
