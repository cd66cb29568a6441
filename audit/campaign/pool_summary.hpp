#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "audit/campaign/campaign.hpp"
#include "audit/campaign/outcome.hpp"
#include "audit/campaign/pool_outcome.hpp"

namespace rngaudit::audit {

// Why a pool fails, as far as the data can tell.
enum class PoolCause { kGenerator, kLikelyGenerator, kRelatedSeeds };

constexpr auto names_of(PoolCause /*kind*/) {
  return std::array{"generator", "likely-generator", "related-seeds"};
}

// What every report says of a pool. The pointers are into the campaign and its outcomes.
struct PoolSummary {
  const PlannedPool* planned = nullptr;
  const PoolOutcome* outcome = nullptr;
  std::optional<battery::Verdict> verdict;  // Absent when no sum could be judged.
  double log10_campaign_p = 0;
  std::optional<PoolCause> cause;  // Of a failure.
  std::string explanation;         // The cause, in sentences.
  std::vector<Note> notes;         // On what is not in the sum, and why.
};

PoolSummary summarize_pool(const PlannedPool& planned, const PoolOutcome& outcome,
                           const Outcomes& runs);

}  // namespace rngaudit::audit
