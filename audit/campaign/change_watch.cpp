#include "audit/campaign/change_watch.hpp"

#include <fmt/format.h>

#include <utility>

#include "audit/campaign/hashes.hpp"
#include "support/error.hpp"
#include "support/printable.hpp"

namespace rngaudit::audit {

bool ChangeWatch::has_new_stamp(const std::string& path) {
  std::error_code ignored;
  const std::pair stamp(std::filesystem::last_write_time(path, ignored),
                        std::filesystem::file_size(path, ignored));
  const auto [known, is_first] = stamps_.try_emplace(path, stamp);
  return is_first || std::exchange(known->second, stamp) != stamp;
}

void ChangeWatch::check(std::size_t run) {
  const auto refuse = [](const std::string& path) {
    throw Error(
        fmt::format("'{}' has changed since the campaign began. Restore it and run the same "
                    "command again, or choose another --out.",
                    printable(path)));
  };
  const PlannedRun& planned = campaign_.runs()[run];
  const Manifest& manifest = campaign_.manifest();
  for (const auto& [path, hash] : manifest.identities[planned.source].files) {
    if (has_new_stamp(path) && hash_of_file(path) != hash) refuse(path);
  }
  const std::string& name = manifest.plan.batteries[planned.battery];
  const PlannedBattery& battery = manifest.batteries[planned.battery];
  for (const auto& [path, hash] : battery.files) {
    if (has_new_stamp(path) && !resume_battery(name, battery)) refuse(path);
  }
}

}  // namespace rngaudit::audit
