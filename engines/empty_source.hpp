#pragma once

#include <utility>

#include "engines/source.hpp"

namespace rngaudit::engines {

// Stands in for a source whose opening was interrupted, so that the run ends as incomplete.
class EmptySource final : public Source {
 public:
  explicit EmptySource(SourceInfo info) : info_(std::move(info)) {}

  const SourceInfo& info() const override { return info_; }
  std::size_t fill(std::span<std::uint64_t>, const Cancelled&) override { return 0; }

 private:
  SourceInfo info_;
};

}  // namespace rngaudit::engines
