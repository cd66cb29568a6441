#include <fmt/format.h>

#include "battery/checks/own_words.hpp"
#include "battery/checks/patterns/table_search.hpp"
#include "battery/stats/histogram.hpp"
#include "battery/tally/poolable.hpp"

namespace rngaudit::battery {
namespace {

class Frames : public PoolableCheckOf<Frames> {
 public:
  Frames(const engines::Domain& domain, const Parameters& parameters)
      : words_(domain),
        width_(std::stoi(parameters.text("field_bits"))),
        is_high_(parameters.text("field") == "high"),
        counts_(kCells) {}

  void consume(const Block& block) override {
    cut_symbols(words_.of(block), is_high_ ? words_.bits() - width_ : 0, width_, symbols_);
    pack_symbols(symbols_, width_, packed_);
    std::uint32_t* const cells = counts_.open(4 * packed_.size());
    for (const std::uint64_t word : packed_) {
#pragma GCC unroll 4
      for (int shift = 0; shift < 64; shift += kFrameBits) ++cells[word >> shift & (kCells - 1)];
    }
  }

  auto fields() { return std::tie(counts_); }

  std::vector<Statistic> evaluate() override {
    const auto subject = [this](std::size_t) {
      const int words = kFrameBits / width_;
      const Text frame = words_.layout().keeps_values()
                             ? say("x[{0}n] to x[{0}n+{1}]", disclosed(words), disclosed(words - 1))
                             : say("the words of {} values", words_.layout().values_text(words));
      return say("the frame of the {} {} of {}, the first lowest{},", is_high_ ? "high" : "low",
                 width_ == 1 ? "bit" : say("{} bits", disclosed(width_)), frame,
                 words_.explanation());
    };
    return TableSearch{.cells = kCells, .subject = subject}.statistics(counts_.counts(), 256);
  }

 private:
  static constexpr int kFrameBits = 16;
  static constexpr std::size_t kCells = 1 << kFrameBits;

  OwnWords words_;
  int width_;
  bool is_high_;
  Histogram counts_;
  std::vector<std::uint8_t> symbols_;
  std::vector<std::uint64_t> packed_;
};

}  // namespace

CheckType frames_check() {
  return {
      .name = "frames",
      .summary = "In step with the stream, do a few bits of each value form every pattern?",
      .definition =
          "A few bits of each value, at the source's own width, are cut into frames of 16 bits. "
          "Frames do not overlap, so they keep step with a generator that refills a small table. "
          "`cell` is the z-score of the most surprising frame, `parity` that of the most biased "
          "exclusive or of its bits, and `spread` is Pearson's chi-square.",
      .accuracy =
          "The counts are multinomial. `cell` and `parity` are exact binomials with a union "
          "bound, and `spread` has the guarded chi-square tails.",
      .concerns = "Anyone who takes coin flips or small ranges from these values, in groups.",
      .references = "Knuth, The Art of Computer Programming, volume 2, section 3.3.2 B.",
      .parameters = {{"field", "low", "The end of each value to read", 0, 0, {"low", "high"}},
                     {"field_bits", "1", "How many bits", 0, 0, {"1", "2", "4", "8"}}},
      .make = make_check<Frames>};
}

}  // namespace rngaudit::battery
