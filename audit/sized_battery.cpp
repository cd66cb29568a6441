#include "audit/sized_battery.hpp"

#include <algorithm>
#include <filesystem>

#include "battery/config/sizing.hpp"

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
        swaps_bytes_(info_.format.find("raw") != std::string::npos && width_ % 8 == 0) {
    info_.domain = engines::Domain::of_bits(32);
    if (info_.length)
      info_.length = static_cast<std::uint64_t>(Uint128{*info_.length} * width_ / 32);
    if (swaps_bytes_) info_.notes.clear();
    info_.notes.emplace_back(
        "As in TestU01, the file is one string of bits, highest first, and each test starts at its "
        "first bit.");
  }

  const engines::SourceInfo& info() const override { return info_; }

  std::size_t fill(std::span<std::uint64_t> words, const engines::Cancelled& cancelled) override {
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

 private:
  std::unique_ptr<engines::Source> file_;
  engines::SourceInfo info_;
  int width_;
  bool swaps_bytes_;
  std::vector<std::uint64_t> values_ = std::vector<std::uint64_t>(4096);
  std::span<const std::uint64_t> unread_;
  Uint128 pending_ = 0;
  int held_ = 0;
};

// A pipe stands for a generator.
bool is_stored_file(const AuditRequest& request, const engines::SourceInfo& info) {
  const auto* spec = std::get_if<SourceSpec>(&request.source);
  if (spec == nullptr || !info.is_recording || info.format.empty()) return false;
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
  if (is_file && source->info().domain.is_power_of_two())
    source = std::make_unique<BitFileSource>(std::move(source));
  if (battery.sizing.empty()) return;
  std::uint64_t bits = battery::kUsualTotalBits;
  if (const auto words = source->info().length; is_file && words) {
    bits = 32 * std::clamp(*words, battery::kLeastTotalBits / 32, battery::kMostTotalBits / 32);
  }
  battery::size_battery(battery, battery.total_bits.value_or(bits), is_file);
}

}  // namespace rngaudit::audit
