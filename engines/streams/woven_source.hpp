#pragma once

#include <algorithm>
#include <vector>

#include "engines/source.hpp"

namespace rngaudit::engines {

// A source that hands out several strands of values in turn: the first of each, then the second.
class WovenSource : public Source {
 public:
  std::size_t fill(std::span<std::uint64_t> values, const Cancelled& cancelled) final {
    if (used_ == woven_.size()) {
      const std::size_t strands = read_strands(strands_, cancelled);
      if (strands == 0) return 0;
      const std::size_t length = strands_.size() / strands;
      woven_.resize(strands_.size());
      for (std::size_t strand = 0; strand < strands; ++strand) {
        for (std::size_t i = 0; i < length; ++i) {
          woven_[i * strands + strand] = strands_[strand * length + i];
        }
      }
      used_ = 0;
    }
    const std::size_t count = std::min(values.size(), woven_.size() - used_);
    std::copy_n(woven_.data() + used_, count, values.begin());
    used_ += count;
    return count;
  }

 private:
  // Replaces `values` by strands of one length, one after another. Returns how many; 0 at the end.
  virtual std::size_t read_strands(std::vector<std::uint64_t>& values,
                                   const Cancelled& cancelled) = 0;

  std::vector<std::uint64_t> strands_;
  std::vector<std::uint64_t> woven_;
  std::size_t used_ = 0;
};

}  // namespace rngaudit::engines
