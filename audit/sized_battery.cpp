#include "audit/sized_battery.hpp"

#include <algorithm>
#include <filesystem>

#include "battery/config/sizing.hpp"
#include "engines/note_kinds.hpp"
#include "support/error.hpp"

namespace rngaudit::audit {
namespace {

// The bits of a file's values, end to end and highest first, as words of 32. Raw words give their
// bytes in the order of the file.
class BitFileSource final : public engines::Source {
 public:
  explicit BitFileSource(std::unique_ptr<engines::Source> file)
      : file_(std::move(file)),
        info_(file_->info()),
        width_(info_.domain.bits()),
        swaps_bytes_(info_.format == "raw" && width_ % 8 == 0) {
    info_.domain = engines::Domain::of_bits(32);
    info_.range_ends_are_values = false;
    if (info_.length)
      info_.length = static_cast<std::uint64_t>(Uint128{*info_.length} * width_ / 32);
    if (swaps_bytes_) info_.notes.clear();
    info_.notes.emplace_back(notes::kBitString);
  }

  const engines::SourceInfo& info() const override { return info_; }

  // Text and packed files tell their length only at their end, so this reads them into memory. It
  // returns the words that it holds: all of them, unless there are more than 2^26.
  std::uint64_t read_ahead(const engines::Cancelled& cancelled) {
    std::vector<std::uint64_t> words(4096);
    while (ahead_.size() < std::size_t{1} << 26) {
      const std::size_t count = reading_data([&] { return join_bits(words, cancelled); });
      if (count == 0) break;
      for (const std::uint64_t word : std::span(words).first(count))
        ahead_.push_back(static_cast<std::uint32_t>(word));
    }
    return ahead_.size();
  }

  std::size_t fill(std::span<std::uint64_t> words, const engines::Cancelled& cancelled) override {
    if (handed_out_ == ahead_.size()) return join_bits(words, cancelled);
    const std::size_t count = std::min(words.size(), ahead_.size() - handed_out_);
    std::copy_n(&ahead_[handed_out_], count, words.begin());
    handed_out_ += count;
    return count;
  }

 private:
  std::size_t join_bits(std::span<std::uint64_t> words, const engines::Cancelled& cancelled) {
    std::size_t count = 0;
    while (count < words.size()) {
      if (held_ >= 32) {
        held_ -= 32;
        words[count++] = static_cast<std::uint32_t>(pending_ >> held_);
      } else if (!unread_.empty()) {
        pending_ = pending_ << width_ |
                   (swaps_bytes_ ? __builtin_bswap64(unread_[0]) >> (64 - width_) : unread_[0]);
        held_ += width_;
        unread_ = unread_.subspan(1);
      } else {
        // An error of the file must come after the words before it.
        if (count > 0) break;
        unread_ = std::span(values_).first(file_->fill(values_, cancelled));
        if (unread_.empty()) break;
      }
    }
    return count;
  }

  std::unique_ptr<engines::Source> file_;
  engines::SourceInfo info_;
  int width_;
  bool swaps_bytes_;
  std::vector<std::uint64_t> values_ = std::vector<std::uint64_t>(4096);
  std::span<const std::uint64_t> unread_;
  Uint128 pending_ = 0;
  int held_ = 0;
  std::vector<std::uint32_t> ahead_;
  std::size_t handed_out_ = 0;
};

// A pipe stands for a generator.
bool is_stored_file(const AuditRequest& request, const engines::SourceInfo& info) {
  if (!info.is_recording || info.format.empty()) return false;
  const auto* spec = std::get_if<SourceSpec>(&request.source);
  if (spec == nullptr) return info.length.has_value();  // A front end's array.
  return std::ranges::any_of(spec->possible_files(), [](const std::string& path) {
    std::error_code error;
    return std::filesystem::is_regular_file(path, error);
  });
}

}  // namespace

void size_for_source(const AuditRequest& request, battery::Battery& battery,
                     std::unique_ptr<engines::Source>& source) {
  // A battery that a result stored has its sizes already, but still reads a file in this way.
  if (battery.sizing.empty() && !battery.total_bits) return;
  const bool is_file =
      !request.dist && !request.compares_streams() && is_stored_file(request, source->info());
  std::optional<std::uint64_t> words = source->info().length;
  if (is_file && source->info().domain.is_power_of_two()) {
    auto file = std::make_unique<BitFileSource>(std::move(source));
    words = file->info().length;
    if (!words && !battery.total_bits) words = file->read_ahead(request.source_options.cancelled);
    source = std::move(file);
  }
  if (battery.sizing.empty()) return;
  std::uint64_t bits = battery::kUsualTotalBits;
  if (is_file && words) {
    bits = 32 * std::clamp(*words, battery::kLeastTotalBits / 32, battery::kMostTotalBits / 32);
  }
  battery::size_battery(battery, battery.total_bits.value_or(bits), is_file);
}

void size_for_generator(battery::Battery& battery) {
  if (battery.sizing.empty()) return;
  battery::size_battery(battery, battery.total_bits.value_or(battery::kUsualTotalBits), false);
}

}  // namespace rngaudit::audit
