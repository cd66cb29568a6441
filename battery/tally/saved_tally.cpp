#include "battery/tally/saved_tally.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "battery/kernels/hash.hpp"
#include "support/error.hpp"

namespace rngaudit::battery {
namespace {

constexpr std::uint64_t kTallyFormat = 1;

std::uint64_t identity_of(const CheckConfig& config, const engines::Domain& domain) {
  std::string text = fmt::format("{} {}", config.test, domain.max);
  for (const auto& [name, value] : config.parameters.values) {
    text +=
        " " + name + std::visit([](const auto& held) { return fmt::format("={}", held); }, value);
  }
  return hash128_widened(std::as_bytes(std::span(text)), 1)[0];
}

}  // namespace

std::vector<std::uint64_t> save_tally(Tally& tally, const CheckConfig& config,
                                      const engines::Domain& domain) {
  Archive archive;
  archive(std::uint64_t{kTallyFormat}, identity_of(config, domain));
  tally.transfer(archive);
  archive(hash128(archive.written())[0]);
  return archive.written();
}

void load_tally(std::span<const std::uint64_t> words, const CheckConfig& config,
                const engines::Domain& domain, Tally& tally) {
  const auto refuse_if = [&](bool is_wrong, const char* problem) {
    if (is_wrong) throw Error(fmt::format("the saved tally of '{}' {}", config.id(), problem));
  };
  const char* const damaged = "is damaged. Make the run again.";
  refuse_if(words.size() < 3 || hash128(words.first(words.size() - 1))[0] != words.back(), damaged);
  refuse_if(words[0] != kTallyFormat, "is from a later release. Upgrade rngaudit.");
  refuse_if(words[1] != identity_of(config, domain),
            "has other parameters or another kind of value. Make the run again.");
  Archive archive(words.subspan(2, words.size() - 3));
  tally.transfer(archive);
  refuse_if(!archive.is_all_read(), damaged);
}

}  // namespace rngaudit::battery
