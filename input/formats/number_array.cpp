#include "input/formats/number_array.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::input {
namespace {

class ArrayReader final : public engines::NumberReader {
 public:
  ArrayReader(engines::ByteReader reader, const ArrayLayout& layout, NextArray next_array)
      : reader_(std::move(reader)), next_array_(std::move(next_array)) {
    begin(layout);
  }

  std::size_t read(std::span<engines::Number> numbers,
                   const engines::Cancelled& cancelled) override {
    std::size_t count = read_items(numbers, cancelled);
    while (count == 0 && next_array_ && position_ == layout_.items && !(cancelled && cancelled())) {
      const auto next = next_array_(reader_, cancelled);
      if (!next) break;
      begin(*next);
      count = read_items(numbers, cancelled);
    }
    return count;
  }

  FaultPlace locate(std::uint64_t place) const override {
    return {reader_.name(), FaultPlace::Unit::kValue, place};
  }

  engines::InputPlace trace(const engines::InputPlace& places) const override {
    const auto byte_of = [&](std::uint64_t item) {
      const Start& start = std::ranges::upper_bound(starts_, item, {}, &Start::item)[-1];
      return start.byte + (item - start.item) * layout_.item_bytes;
    };
    engines::InputPlace bytes =
        reader_.trace(byte_of(places.first - 1), byte_of(places.last - 1) + layout_.item_bytes - 1);
    bytes.is_exact =
        places.is_exact && (starts_.size() < kMostStarts || places.last <= starts_.back().item);
    return bytes;
  }

  std::optional<std::uint64_t> stated_count() const override { return stated_count_; }

 private:
  static constexpr std::size_t kMostStarts = std::size_t{1} << 16;

  // Of an array, among those of the input.
  struct Start {
    std::uint64_t item;
    std::uint64_t byte;
  };

  void begin(const ArrayLayout& layout) {
    earlier_items_ += position_;
    layout_ = layout;
    position_ = 0;
    next_ = layout.first;
    if (layout.items) stated_count_ = stated_count_.value_or(0) + layout.wanted;
    if (starts_.size() < kMostStarts) starts_.push_back({earlier_items_, reader_.position()});
  }

  std::size_t read_items(std::span<engines::Number> numbers, const engines::Cancelled& cancelled) {
    const std::size_t size = layout_.item_bytes;
    std::size_t count = 0;
    while (count == 0) {
      const std::string_view bytes = reader_.window();
      const std::uint64_t end =
          std::min(position_ + bytes.size() / size, layout_.items.value_or(UINT64_MAX));
      for (; next_ < end && count < std::min(numbers.size(), layout_.wanted); ++count) {
        numbers[count] = decode(bytes.data() + (next_ - position_) * size);
        numbers[count].place = earlier_items_ + next_ + 1;
        next_ += layout_.stride;
      }
      layout_.wanted -= count;
      const std::uint64_t passed = (layout_.wanted == 0 ? end : std::min(next_, end)) - position_;
      reader_.consume(passed * size);
      position_ += passed;
      if (count > 0 || position_ == layout_.items) break;
      if (layout_.wanted == 0 && !next_array_) break;
      if (reader_.extend(cancelled)) continue;
      if (reader_.ended() && !layout_.items && !reader_.window().empty()) {
        throw Error(locate(position_ + 1),
                    "the input is cut short here. Check that it was written whole.");
      }
      break;
    }
    return count;
  }

  engines::Number decode(const char* bytes) const {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes, sizeof word);  // The window is padded.
    const std::size_t spare = 64 - 8 * layout_.item_bytes;
    word = (layout_.big_endian ? __builtin_bswap64(word) : word << spare) >> spare;
    if (layout_.kind == 'u') return {.digits = word};
    if (layout_.kind == 'i') {
      const std::int64_t value = static_cast<std::int64_t>(word << spare) >> spare;
      const auto bits = static_cast<std::uint64_t>(value);
      return {.digits = value < 0 ? -bits : bits, .negative = value < 0};
    }
    if (layout_.item_bytes == 8) return {.digits = word, .form = engines::Number::Form::kDouble};
    const double value = std::bit_cast<float>(static_cast<std::uint32_t>(word));
    return {.digits = std::bit_cast<std::uint64_t>(value), .form = engines::Number::Form::kFloat};
  }

  engines::ByteReader reader_;
  NextArray next_array_;
  ArrayLayout layout_;
  std::vector<Start> starts_;
  std::uint64_t earlier_items_ = 0;  // Of the arrays before this one.
  std::optional<std::uint64_t> stated_count_;
  std::uint64_t position_ = 0;  // Of the item at the start of the window.
  std::uint64_t next_ = 0;
};

}  // namespace

std::unique_ptr<engines::NumberReader> read_array(engines::ByteReader reader,
                                                  const ArrayLayout& layout, NextArray next_array) {
  return std::make_unique<ArrayReader>(std::move(reader), layout, std::move(next_array));
}

}  // namespace rngaudit::input
