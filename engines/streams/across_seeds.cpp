#include "engines/streams/across_seeds.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engines/note_kinds.hpp"
#include "engines/streams/woven_source.hpp"
#include "support/big_int.hpp"

namespace rngaudit::engines {
namespace {

Note seed_range_note(const SeededGenerator& generator) {
  const SeedSpace& seeds = generator.seeds();
  const auto text = [](Int128 seed) {
    return disclosed(seed < 0 ? "-" + format_compact(to_big(-seed)) : format_compact(to_big(seed)));
  };
  const int bits = bit_length(to_big(seeds.size() - 1));
  return {bits >= 63 ? notes::kSeedRange : notes::kNarrowSeed,
          {{"bits", disclosed(bits)}, {"least", text(seeds.least)}, {"most", text(seeds.most)}}};
}

class AcrossSeedsSource final : public WovenSource {
 public:
  AcrossSeedsSource(std::unique_ptr<SeededGenerator> generator, std::size_t tile_seeds)
      : generator_(std::move(generator)),
        plan_(generator_->seeds(), tile_seeds),
        info_(generator_->info()) {
    const std::size_t outputs = generator_->outputs_per_seed();
    const Int128 seeds = generator_->seeds().size();
    info_.log2_period.reset();
    info_.length.reset();
    if (seeds <= UINT32_MAX) info_.length = static_cast<std::uint64_t>(seeds) * outputs;
    info_.notes.push_back({notes::kAcrossSeeds,
                           {{"outputs", disclosed(outputs)},
                            {"side_by_side", disclosed(tile_seeds)},
                            {"first_seed", disclosed(fmt::to_string(generator_->seeds().first))}}});
    info_.notes.push_back(seed_range_note(*generator_));
  }

  const SourceInfo& info() const override { return info_; }

 private:
  std::size_t read_strands(std::vector<std::uint64_t>& values,
                           const Cancelled& cancelled) override {
    const std::vector<Int128> seeds = plan_.next().seeds;
    values.resize(seeds.size() * generator_->outputs_per_seed());
    return !seeds.empty() && generator_->read_first_values(seeds, values, cancelled) ? seeds.size()
                                                                                     : 0;
  }

  std::unique_ptr<SeededGenerator> generator_;
  SeedPlan plan_;
  SourceInfo info_;
};

}  // namespace

std::unique_ptr<Source> open_across_seeds(std::unique_ptr<SeededGenerator> generator,
                                          std::size_t tile_seeds) {
  return std::make_unique<AcrossSeedsSource>(std::move(generator), tile_seeds);
}

}  // namespace rngaudit::engines
