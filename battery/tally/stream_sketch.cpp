#include "battery/tally/stream_sketch.hpp"

#include <algorithm>
#include <bit>

namespace rngaudit::battery {
namespace {

constexpr std::size_t kSketchLandmarks = 256;
constexpr std::size_t kProbeWords = 1024;
constexpr std::uint64_t kSketchOneIn = 16;
// In a range up to this size, a sum can miss a single value. Both ends come soon, if they can.
constexpr std::uint64_t kMostValueOfNarrowRange = 1 << 24;

}  // namespace

void EndGaps::add(const EndGaps& more) {
  if (more.values == 0) return;
  below = values == 0 ? more.below : std::min(below, more.below);
  above = values == 0 ? more.above : std::min(above, more.above);
  values += more.values;
}

void StreamSketch::transfer(CountArchive& archive) {
  std::vector<std::uint64_t> words;
  for (const Landmark& each : landmarks) {
    words.insert(words.end(), {each.rank, each.content[0], each.content[1], each.position});
  }
  archive(words, probe, probe_end, ends.values, ends.below, ends.above);
  if (!archive.is_adding()) return;
  for (std::size_t at = 0; at + 4 <= words.size(); at += 4) {
    landmarks.push_back({words[at], {words[at + 1], words[at + 2]}, words[at + 3]});
  }
}

Sketcher::Sketcher(const engines::Domain& domain)
    : most_value_(domain.max),
      value_bits_(std::min(32, domain.bits() - (domain.is_power_of_two() ? 0 : 1))) {}

void Sketcher::add(const Block& block) {
  const std::uint64_t index = block.start() / kBlockValues;
  if (index == 0 || (std::has_single_bit(index) && block.size() == kBlockValues)) {
    const auto words = block.words().last(std::min(kProbeWords, block.words().size()));
    sketch_.probe.assign(words.begin(), words.end());
    sketch_.probe_end = block.end();
  }
  // Each stream has its own choice of blocks, so that no distance between streams always escapes.
  if (index == 0) stagger_ = hash128(sketch_.probe)[0];
  const bool is_chosen =
      index < kSketchOneIn || hash128(std::array{stagger_, index})[0] % kSketchOneIn == 0;
  if (is_chosen) find_landmarks(block);
  if (is_chosen || most_value_ <= kMostValueOfNarrowRange) watch_ends(block);
}

void Sketcher::watch_ends(const Block& block) {
  EndGaps& ends = sketch_.ends;
  if (block.size() == 0 || (ends.values > 0 && ends.below == 0 && ends.above == 0)) return;
  std::uint64_t least = UINT64_MAX, most = 0;
  for (const std::uint64_t value : block.values()) {
    least = std::min(least, value);
    most = std::max(most, value);
  }
  ends.add({block.size(), least, most_value_ - most});
}

void Sketcher::find_landmarks(const Block& block) {
  const auto values = block.values();
  const int shift = value_bits_;
  const std::size_t before = (64 + shift - 1) / shift, after = 4 * before;
  const std::uint64_t limit = rank_limit_;
  std::uint64_t window = 0;
  for (std::size_t at = 0; at + after < values.size(); ++at) {
    window = (window << shift) + values[at];
    const std::uint64_t rank = ~window * 0x9e3779b97f4a7c15;
    if (rank >= limit || at < before) continue;
    sketch_.landmarks.push_back({rank, hash128(values.subspan(at + 1, after)), block.start() + at});
  }
  if (sketch_.landmarks.size() >= 2 * kSketchLandmarks) keep_least_landmarks();
}

void Sketcher::keep_least_landmarks() {
  std::vector<Landmark>& landmarks = sketch_.landmarks;
  std::ranges::sort(landmarks, {}, &Landmark::order);
  if (landmarks.size() <= kSketchLandmarks) return;
  rank_limit_ = landmarks[kSketchLandmarks].rank;
  landmarks.resize(kSketchLandmarks);
}

StreamSketch Sketcher::finish() {
  keep_least_landmarks();
  return std::move(sketch_);
}

}  // namespace rngaudit::battery
