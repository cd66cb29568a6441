#include "battery/kernels/sort.hpp"

#include <hwy/contrib/sort/vqsort.h>

namespace rngaudit::battery {

Sorter::Sorter() : sorter_(std::make_unique<hwy::Sorter>()) {}
Sorter::~Sorter() = default;

void Sorter::operator()(std::span<std::uint32_t> keys) const {
  (*sorter_)(keys.data(), keys.size(), hwy::SortAscending());
}

void Sorter::operator()(std::span<std::uint64_t> keys) const {
  (*sorter_)(keys.data(), keys.size(), hwy::SortAscending());
}

}  // namespace rngaudit::battery
