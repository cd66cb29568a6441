#pragma once

#include <string>

#include "audit/campaign/summary.hpp"
#include "report/text/document.hpp"

namespace rngaudit::report {

doc::Document campaign_document(const audit::CampaignSummary& summary);

// Its plots come from the results in `folder`.
std::string campaign_page(const audit::CampaignSummary& summary, const std::string& folder);

}  // namespace rngaudit::report
