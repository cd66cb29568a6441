// As it is loaded, Highway 1.0.3 calibrates a timer for its own benchmarks. That takes about 10 ms,
// which is half of a short command. We run no such benchmark, and the dynamic linker prefers the
// program's function to the library's.

#include <cstdint>

namespace hwy::platform {

// Weak, so that it gives way in a static link.
[[gnu::weak]] std::uint64_t TimerResolution() { return 1; }

}  // namespace hwy::platform
