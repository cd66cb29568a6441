#include "input/values/raw_source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engines/note_kinds.hpp"
#include "engines/offsets.hpp"
#include "input/values/word_guess.hpp"
#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::input {
namespace {

class RawSource final : public InputSource {
 public:
  // `start` is empty unless both the size and the range of a word were guessed.
  RawSource(engines::ByteReader reader, const WordLayout& layout, engines::SourceInfo info,
            std::string start)
      : reader_(std::move(reader)),
        word_bytes_(layout.word_bytes),
        big_endian_(layout.big_endian),
        info_(std::move(info)),
        start_(std::move(start)) {}

  const engines::SourceInfo& info() const override { return info_; }
  Reading reading() const override {
    return {.word_bytes = word_bytes_, .big_endian = big_endian_};
  }
  std::uint64_t position() const override { return position_; }

  std::vector<OtherReading> other_readings() const override {
    std::vector<OtherReading> others = narrower_readings(start_);
    for (OtherReading& other : others) other.flags_of_guess = "--bits 32";
    return others;
  }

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
    std::string_view words = reader_.window().substr(0, values.size() * word_bytes_);
    if (big_endian_) {
      swap_words(swapped_.assign(words), word_bytes_);
      words = swapped_;
    }
    const std::size_t count =
        engines::load_offsets(words.data(), word_bytes_, info_.domain, values);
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
    if (big_endian_)
      swap_words({reinterpret_cast<char*>(bytes.data()), count * word_bytes_}, word_bytes_);
    position_ += count;
    if (position_ == 0 && reader_.ended()) refuse_short_input();
    return count;
  }

 private:
  [[noreturn]] void refuse_short_input() const {
    throw Error(disclosed(fmt::format(
        "{} ends before its first {}-bit word. Check that the generator wrote its output there.",
        reader_.name(), 8 * word_bytes_)));
  }

  [[noreturn]] void refuse_word(std::uint64_t offset) const {
    const engines::Domain& domain = info_.domain;
    const std::string word = fmt::to_string(engines::word_at_offset(domain, offset));
    const std::uint64_t byte = position_ * word_bytes_;
    throw Error(
        {reader_.name(), FaultPlace::Unit::kByte, byte},
        say("{}-bit word {} (at byte {}) is {}, outside the declared range {}..{}. Correct "
            "--bits or --range, or state the size of a word with --format raw8, raw16, raw32 "
            "or raw64.",
            disclosed(8 * word_bytes_), count_text(position_ + 1), count_text(byte), word,
            disclosed(domain.low), disclosed(domain.low + domain.max)),
        word);
  }

  engines::ByteReader reader_;
  int word_bytes_;
  bool big_endian_;
  engines::SourceInfo info_;
  std::string start_;
  std::string swapped_;
  std::uint64_t position_ = 0;
};

}  // namespace

WordLayout settle_words(engines::ByteReader& reader, const RawLayout& layout,
                        engines::SourceInfo& info, const engines::Cancelled& cancelled) {
  constexpr std::size_t kSampleBytes = 1024;
  WordLayout words{layout.word_bytes.value_or(4),
                   engines::Domain::of_bits(8 * layout.word_bytes.value_or(4)),
                   layout.big_endian.value_or(false)};
  if (layout.domain) {
    const bool is_settled = layout.word_bytes && (layout.big_endian || layout.word_bytes == 1);
    words =
        guess_words(is_settled ? "" : reader.peek(kSampleBytes, cancelled), layout, *layout.domain);
  }
  const int word_bytes = words.word_bytes;
  if (!layout.word_bytes) info.traits.infer(engines::Trait::kWordSize);
  if (word_bytes > 1) info.traits.infer(engines::Trait::kByteOrder);
  const NoteValue order{"big_endian", words.big_endian};
  if (layout.domain && (!layout.word_bytes || (words.big_endian && !layout.big_endian))) {
    info.notes.push_back({notes::kInferredWordSize, {order, {"bits", disclosed(8 * word_bytes)}}});
  } else if (!layout.word_bytes) {
    info.notes.push_back({notes::kAssumedWordSize, {order}});
  }
  info.domain = words.domain;
  if (!word_holds(word_bytes, info.domain)) {
    throw Error(disclosed(fmt::format(
        "a word of {} bits cannot hold {}. Correct --bits or --range, or read wider words.",
        8 * word_bytes, engines::describe(info.domain))));
  }
  if (const auto size = reader.size()) {
    info.length = *size / word_bytes;
    if (const std::uint64_t rest = *size % word_bytes; rest > 0) {
      info.notes.push_back({notes::kPartOfWordLeftOut, {{"bytes", disclosed(rest)}}});
    }
  }
  return words;
}

std::unique_ptr<InputSource> open_raw(engines::ByteReader reader, const RawLayout& layout,
                                      engines::SourceInfo info,
                                      const engines::Cancelled& cancelled) {
  constexpr std::size_t kStartBytes = 16384;
  const WordLayout words = settle_words(reader, layout, info, cancelled);
  std::string start(layout.word_bytes || layout.domain ? "" : reader.peek(kStartBytes, cancelled));
  return std::make_unique<RawSource>(std::move(reader), words, std::move(info), std::move(start));
}

}  // namespace rngaudit::input
