#include "engines/mixer/mixed_counter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "engines/builtin/splitmix.hpp"
#include "support/bit_order.hpp"

namespace rngaudit::engines {
namespace {

// A bijection draws without replacement, and any test could see that in the end. So each position
// draws a number below 2^32. If that is an earlier position which kept its own result, the result
// comes again. Each value seen so far thus has a chance of 2^-32; and otherwise the position's own
// result is, for a random bijection, uniform over the values not yet seen. That is exactly drawing
// with replacement, and every other result stays in its place.
std::uint64_t position_shown_at(std::uint64_t position) {
  const std::uint64_t drawn = SplitMix{position * SplitMix::kGamma}() >> 32;
  return drawn < position && position_shown_at(drawn) == drawn ? drawn : position;
}

class MixedCounter final : public Source {
 public:
  MixedCounter(Mixer& mixer, const CounterForm& form, bool restores_repeats)
      : mixer_(mixer),
        form_(form),
        restores_repeats_(restores_repeats),
        info_{.spec = describe(form), .domain = Domain::of_bits(mixer.bits())} {}

  const SourceInfo& info() const override { return info_; }

  std::size_t fill(std::span<std::uint64_t> values, const Cancelled& cancelled) override {
    const int bits = mixer_.bits();
    values = values.first(std::min<std::uint64_t>(values.size(), most_counts(bits) - position_));
    const CounterForm form = form_;
    const bool restores_repeats = restores_repeats_;
    std::uint64_t position = position_;
    for (std::uint64_t& value : values) {
      value = form.of((restores_repeats ? position_shown_at(position) : position) + 1, bits);
      ++position;
    }
    position_ = position;
    return mixer_.apply(values, cancelled) ? values.size() : 0;
  }

 private:
  Mixer& mixer_;
  CounterForm form_;
  bool restores_repeats_;
  SourceInfo info_;
  std::uint64_t position_ = 0;
};

}  // namespace

std::uint64_t CounterForm::of(std::uint64_t count, int bits) const {
  if (reversed) count = reverse_bits(count) >> (64 - bits);
  if (complemented) count = ~count;
  return bits == 64 ? std::rotr(count, rotation)
                    : std::rotr(static_cast<std::uint32_t>(count), rotation);
}

std::vector<CounterForm> counter_forms(int bits) {
  std::vector<CounterForm> forms;
  for (const bool complemented : {false, true}) {
    for (const bool reversed : {false, true}) {
      for (int rotation = 0; rotation < bits; ++rotation)
        forms.push_back({reversed, complemented, rotation});
    }
  }
  return forms;
}

std::string kind_of(const CounterForm& form) {
  if (form.reversed) return form.complemented ? "reversed and complemented" : "reversed";
  return form.complemented ? "complemented" : "plain";
}

std::string describe(const CounterForm& form) {
  const std::string counter = fmt::format("the {} counter", kind_of(form));
  return form.rotation == 0 ? counter : fmt::format("{}, rotated by {}", counter, form.rotation);
}

std::uint64_t most_counts(int bits) { return bits == 32 ? UINT32_MAX : std::uint64_t{1} << 33; }

std::unique_ptr<Source> open_mixed_counter(Mixer& mixer, const CounterForm& form,
                                           bool restores_repeats) {
  return std::make_unique<MixedCounter>(mixer, form, restores_repeats);
}

}  // namespace rngaudit::engines
