#pragma once

#include <sys/mman.h>

#include <memory>
#include <vector>

namespace rngaudit {

// As reserve(), and asks for huge pages, which spare a buffer of many megabytes most of its page
// faults and address-translation misses. A system that has none ignores the advice.
template <class T>
void reserve_large(std::vector<T>& buffer, std::size_t count) {
  if (buffer.capacity() >= count) return;
  buffer.reserve(count);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  void* start = buffer.data();
  std::size_t bytes = count * sizeof(T);
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr) {
    madvise(start, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
  }
#endif
}

}  // namespace rngaudit
