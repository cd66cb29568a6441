#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "audit/campaign/campaign.hpp"

namespace rngaudit::audit {

// Notices a generator or a battery that is edited while its campaign runs.
class ChangeWatch {
 public:
  explicit ChangeWatch(const Campaign& campaign) : campaign_(campaign) {}

  // Throws Error if what `run` uses differs from the manifest.
  void check(std::size_t run);

 private:
  bool has_new_stamp(const std::string& path);

  const Campaign& campaign_;
  // A file is read again only when its time or size is new.
  std::map<std::string, std::pair<std::filesystem::file_time_type, std::uintmax_t>> stamps_;
};

}  // namespace rngaudit::audit
