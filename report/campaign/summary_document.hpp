#pragma once

#include <string>

#include "audit/campaign/summary.hpp"
#include "report/text/document.hpp"

namespace rngaudit {

doc::Document campaign_document(const CampaignSummary& summary);

// Its plots come from the results in `folder`.
std::string campaign_page(const CampaignSummary& summary, const std::string& folder);

}  // namespace rngaudit
