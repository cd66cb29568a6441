#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace rngaudit::battery::testu01 {

// Asks for huge pages where the system has them. Throws std::bad_alloc.
void* allocate_large(std::size_t bytes);
void free_large(void* memory);

template <class T>
struct LargeAllocator {
  using value_type = T;  // NOLINT(readability-identifier-naming)

  LargeAllocator() = default;
  template <class Other>
  explicit LargeAllocator(const LargeAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_large(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t /*count*/) { free_large(memory); }
  void construct(T* /*place*/) {}
  void construct(T* place, const T& value) { *place = value; }
  bool operator==(const LargeAllocator&) const = default;
};

// For tables of megabytes that are read at random, where misses of the page cache would cost more
// than the work. `resize` without a value leaves the new entries unset.
template <class T>
using LargeArray = std::vector<T, LargeAllocator<T>>;

using Keys = LargeArray<std::uint64_t>;

}  // namespace rngaudit::battery::testu01
