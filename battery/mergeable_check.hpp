#pragma once

#include <tuple>

#include <array>
#include <cstdint>
#include <tuple>
#include <vector>

#include "battery/check.hpp"

namespace rngaudit::battery {

// A check that can count several stretches of the stream apart, on different threads, and merge
// them. A stretch is a run of whole blocks. Wherever the stream is cut, the merged check has
// exactly the statistics of one that consumed every block itself.
class MergeableCheck : public Check {
 public:
  // Makes a new check one for a later stretch, before which the check has been given
  // `blocks_before` blocks, at least one. It keeps what it cannot count without them, such as the
  // end of a gap that they opened, for `merge`. It is never evaluated.
  void start_later(std::uint64_t blocks_before) { blocks_before_ = blocks_before; }

  // Goes on as if it had consumed the blocks of `next`: a later instance of the same check, for the
  // stretch that follows, which is of no use afterwards. Requires that this one is not later.
  virtual void merge(MergeableCheck& next) = 0;

  // True if the check would finish within `next`. It must then consume those blocks instead.
  virtual bool finishes_within(const MergeableCheck& /*next*/) const { return false; }

 protected:
  bool is_later() const { return blocks_before_ > 0; }
  std::uint64_t blocks_before() const { return blocks_before_; }

 private:
  std::uint64_t blocks_before_ = 0;
};

// Adds `more` to `sum`, number by number.
template <class Counts>
void add_counts(Counts& sum, Counts& more) {
  if constexpr (requires { more.fields(); }) {
    std::apply(
        [&](auto&... sums) {
          std::apply([&](auto&... mores) { (add_counts(sums, mores), ...); }, more.fields());
        },
        sum.fields());
  } else if constexpr (requires { more.size(); }) {
    for (std::size_t at = 0; at < more.size(); ++at) add_counts(sum[at], more[at]);
  } else {
    sum += more;
  }
}

// The base of a mergeable check `Self`. Merging adds up the counts that it lists in `fields()`,
// which is right if each block is counted on its own. A check that looks across blocks defines its
// own `merge_with(Self& next)` instead.
template <class Self>
class MergeableCheckOf : public MergeableCheck {
 public:
  void merge(MergeableCheck& next) final { self().merge_with(dynamic_cast<Self&>(next)); }
  void merge_with(Self& next) { add_counts(self(), next); }

 private:
  Self& self() { return static_cast<Self&>(*this); }
};

}  // namespace rngaudit::battery
