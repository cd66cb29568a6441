#include "engines/rescaled_source.hpp"

#include <fmt/format.h>

#include "support/error.hpp"

namespace rngaudit::engines {
namespace {

class RescaledSource : public Source {
 public:
  RescaledSource(std::unique_ptr<Source> source, const Domain& domain)
      : source_(std::move(source)),
        info_{.spec = source_->info().spec, .seed = source_->info().seed, .domain = domain},
        divisor_(static_cast<std::uint64_t>(source_->info().domain.size() / domain.size())) {}

  const SourceInfo& info() const override { return info_; }

  std::size_t fill(std::span<std::uint64_t> values, const Cancelled& cancelled) override {
    std::size_t kept = 0;
    while (kept == 0 && !(cancelled && cancelled())) {
      const std::size_t count = source_->fill(values, cancelled);
      if (count == 0) break;
      for (const std::uint64_t value : values.first(count)) {
        values[kept] = value / divisor_;
        kept += values[kept] <= info_.domain.max ? 1 : 0;
      }
    }
    return kept;
  }

 private:
  std::unique_ptr<Source> source_;
  SourceInfo info_;
  std::uint64_t divisor_;
};

}  // namespace

std::unique_ptr<Source> rescale(std::unique_ptr<Source> source, const Domain& domain) {
  if (source->info().domain.max < domain.max) {
    throw Error(fmt::format("{} gives {}, too few for {}. Choose a wider engine.",
                            source->info().spec, describe(source->info().domain),
                            describe(domain)));
  }
  return std::make_unique<RescaledSource>(std::move(source), domain);
}

}  // namespace rngaudit::engines
