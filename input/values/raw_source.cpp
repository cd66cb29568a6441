#include "input/values/raw_source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engines/offsets.hpp"
#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::input {
namespace {

bool word_holds(int word_bytes, const engines::Domain& domain) {
  const Int128 count = Int128{1} << (8 * word_bytes);
  const Int128 least = domain.low < 0 ? -count / 2 : 0;
  return domain.low >= least && domain.low + domain.max < least + count;
}

// Dice may come as bytes or as ints. Ints read as bytes can stay in range, being mostly zeros, but
// bytes read as ints do not; so this is the widest word in which the sample stays in range.
int guess_word_bytes(std::string_view sample, const engines::Domain& domain) {
  constexpr std::size_t kFewestWords = 32;
  int chosen = 1;
  while (chosen < 8 && !word_holds(chosen, domain)) chosen *= 2;
  if (sample.find_first_not_of('\0') == sample.npos) return chosen;
  for (int wider = 8; wider > chosen; wider /= 2) {
    std::vector<std::uint64_t> values(sample.size() / wider);
    engines::load_offsets(sample.data(), wider, domain, values);
    const std::size_t strays =
        std::ranges::count_if(values, [&](auto value) { return value > domain.max; });
    if (values.size() >= kFewestWords && strays <= values.size() / kFewestWords) return wider;
  }
  return chosen;
}

class RawSource final : public InputSource {
 public:
  RawSource(engines::ByteReader reader, int word_bytes, engines::SourceInfo info)
      : reader_(std::move(reader)), word_bytes_(word_bytes), info_(std::move(info)) {}

  const engines::SourceInfo& info() const override { return info_; }
  Reading reading() const override { return {.word_bytes = word_bytes_}; }
  std::uint64_t position() const override { return position_; }

  engines::InputPlace trace(std::uint64_t first, std::uint64_t last) const override {
    return reader_.trace(first * word_bytes_, (last + 1) * word_bytes_ - 1);
  }

  std::size_t fill(std::span<std::uint64_t> values, const engines::Cancelled& cancelled) override {
    while (reader_.window().size() < static_cast<std::size_t>(word_bytes_)) {
      if (reader_.extend(cancelled)) continue;
      if (reader_.ended() && position_ == 0) refuse_short_input();
      return 0;
    }
    values = values.first(std::min(values.size(), reader_.window().size() / word_bytes_));
    const std::size_t count =
        engines::load_offsets(reader_.window().data(), word_bytes_, info_.domain, values);
    if (count == 0) refuse_word(values[0]);
    reader_.consume(count * word_bytes_);
    position_ += count;
    return count;
  }

  std::optional<std::size_t> fill_narrow(std::span<std::byte> bytes,
                                         const engines::Cancelled& cancelled) override {
    if (info_.domain != engines::Domain::of_bits(8 * word_bytes_)) return {};
    const std::size_t count = reader_.take_words(
        {reinterpret_cast<char*>(bytes.data()), bytes.size()}, word_bytes_, cancelled);
    position_ += count;
    if (position_ == 0 && reader_.ended()) refuse_short_input();
    return count;
  }

 private:
  [[noreturn]] void refuse_short_input() const {
    throw Error(fmt::format(
        "{} ends before its first {}-bit word. Check that the generator wrote its output there.",
        reader_.name(), 8 * word_bytes_));
  }

  [[noreturn]] void refuse_word(std::uint64_t offset) const {
    const engines::Domain& domain = info_.domain;
    throw Error(fmt::format(
        "{}: {}-bit word {} (at byte {}) is {}, outside the declared range {}..{}. Correct --bits "
        "or --range, or state the size of a word with --format raw8, raw16, raw32 or raw64.",
        reader_.name(), 8 * word_bytes_, format_count(position_ + 1),
        format_count(position_ * word_bytes_), engines::word_at_offset(domain, offset), domain.low,
        domain.low + domain.max));
  }

  engines::ByteReader reader_;
  int word_bytes_;
  engines::SourceInfo info_;
  std::uint64_t position_ = 0;
};

}  // namespace

std::unique_ptr<InputSource> open_raw(engines::ByteReader reader, const RawLayout& layout,
                                      engines::SourceInfo info,
                                      const engines::Cancelled& cancelled) {
  constexpr std::size_t kSampleBytes = 1024;
  int word_bytes = layout.word_bytes.value_or(4);
  if (!layout.word_bytes && layout.domain) {
    word_bytes = guess_word_bytes(reader.peek(kSampleBytes, cancelled), *layout.domain);
    info.notes.push_back(fmt::format(
        "Each value is taken to fill a little-endian word of {} bits; --format raw8, raw16, raw32 "
        "or raw64 states the size.",
        8 * word_bytes));
  } else if (!layout.word_bytes) {
    info.notes.emplace_back(
        "The bytes are taken as little-endian words of 32 bits; if the generator's words are "
        "another size, give it with --bits (8, 16, 64) or --range.");
  }
  info.domain = layout.domain.value_or(engines::Domain::of_bits(8 * word_bytes));
  if (!word_holds(word_bytes, info.domain)) {
    throw Error(fmt::format(
        "a word of {} bits cannot hold {}. Correct --bits or --range, or read wider words.",
        8 * word_bytes, engines::describe(info.domain)));
  }
  if (const auto size = reader.size()) {
    info.length = *size / word_bytes;
    if (const std::uint64_t rest = *size % word_bytes; rest > 0) {
      info.notes.push_back(fmt::format(
          "The last {} of the input is less than a word, and is not tested.", format_size(rest)));
    }
  }
  return std::make_unique<RawSource>(std::move(reader), word_bytes, std::move(info));
}

}  // namespace rngaudit::input
