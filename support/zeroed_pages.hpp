#pragma once

#include <cstddef>

namespace rngaudit::inline support {

// Memory for a large table that is read at random. It starts as zeros, costs nothing until it is
// touched, and has huge pages where the system offers them, which spares most misses of the TLB.
class ZeroedPages {
 public:
  // Throws std::bad_alloc.
  explicit ZeroedPages(std::size_t size);
  ZeroedPages(const ZeroedPages&) = delete;
  ZeroedPages& operator=(const ZeroedPages&) = delete;
  ~ZeroedPages();

  std::byte* data() const { return data_; }

 private:
  std::size_t size_;
  std::byte* data_;
};

}  // namespace rngaudit::inline support
