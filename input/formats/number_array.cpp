#include "input/formats/number_array.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::input {
namespace {

class ArrayReader final : public engines::NumberReader {
 public:
  ArrayReader(engines::ByteReader reader, const ArrayLayout& layout)
      : reader_(std::move(reader)),
        layout_(layout),
        header_bytes_(reader_.position()),
        next_(layout.first) {
    if (layout.items) stated_count_ = layout.wanted;
  }

  std::size_t read(std::span<engines::Number> numbers,
                   const engines::Cancelled& cancelled) override {
    const std::size_t size = layout_.item_bytes;
    std::size_t count = 0;
    while (count == 0 && layout_.wanted > 0) {
      const std::string_view bytes = reader_.window();
      const std::uint64_t end =
          std::min(position_ + bytes.size() / size, layout_.items.value_or(UINT64_MAX));
      for (; next_ < end && count < std::min(numbers.size(), layout_.wanted); ++count) {
        numbers[count] = decode(bytes.data() + (next_ - position_) * size);
        numbers[count].place = next_ + 1;
        next_ += layout_.stride;
      }
      const std::uint64_t passed = std::min(next_, end) - position_;
      reader_.consume(passed * size);
      position_ += passed;
      layout_.wanted -= count;
      if (count > 0 || position_ == layout_.items) break;
      if (reader_.extend(cancelled)) continue;
      if (reader_.ended() && !layout_.items && !reader_.window().empty()) {
        throw Error(fmt::format("{}: the input is cut short here. Check that it was written whole.",
                                locate(position_ + 1)));
      }
      break;
    }
    return count;
  }

  std::string locate(std::uint64_t place) const override {
    return fmt::format("{}, value {}", reader_.name(), format_count(place));
  }

  engines::InputPlace trace(const engines::InputPlace& places) const override {
    engines::InputPlace bytes =
        reader_.trace(header_bytes_ + (places.first - 1) * layout_.item_bytes,
                      header_bytes_ + places.last * layout_.item_bytes - 1);
    bytes.is_exact = places.is_exact;
    return bytes;
  }

  std::optional<std::uint64_t> stated_count() const override { return stated_count_; }

 private:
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
  ArrayLayout layout_;
  std::uint64_t header_bytes_;
  std::optional<std::uint64_t> stated_count_;
  std::uint64_t position_ = 0;  // Of the item at the start of the window.
  std::uint64_t next_;
};

}  // namespace

std::unique_ptr<engines::NumberReader> read_array(engines::ByteReader reader,
                                                  const ArrayLayout& layout) {
  return std::make_unique<ArrayReader>(std::move(reader), layout);
}

}  // namespace rngaudit::input
