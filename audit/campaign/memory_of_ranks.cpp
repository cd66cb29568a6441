#include "audit/campaign/memory_of_ranks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include "battery/run/data_need.hpp"
#include "support/available_memory.hpp"
#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::audit {
namespace {

std::uint64_t memory_of_run(const Campaign& campaign, std::size_t run) {
  if (battery::memory_of(campaign.manifest().battery(campaign.runs()[run].battery)) == 0) return 0;
  try {
    return battery::memory_of(chosen_battery(campaign.request(run)));
  } catch (const Error&) {
    return 0;  // The run will report it.
  }
}

}  // namespace

void require_memory_of_ranks(const Campaign& campaign, int ranks) {
  if (ranks < 2) return;
  std::vector<std::uint64_t> needs;
  for (std::size_t run = 0; run < campaign.runs().size(); ++run) {
    if (const std::uint64_t bytes = memory_of_run(campaign, run); bytes > 0) needs.push_back(bytes);
  }
  std::ranges::sort(needs, std::greater());
  needs.resize(std::min(needs.size(), static_cast<std::size_t>(ranks)));
  const std::uint64_t wanted = std::accumulate(needs.begin(), needs.end(), std::uint64_t{0});
  const std::optional<AvailableMemory> available = memory_to_share();
  if (needs.size() < 2 || !available || wanted <= available->bytes) return;
  throw Error(fmt::format(
      "{} runs at once may take {} of memory, and {} has only {} to spare. Start fewer ranks on "
      "each machine, or give less with --memory.",
      needs.size(), format_size(wanted), available->limited_by, format_size(available->bytes)));
}

}  // namespace rngaudit::audit
