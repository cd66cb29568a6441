add_library(rngaudit_battery STATIC)
rngaudit_add_sources(rngaudit_battery "${CMAKE_CURRENT_SOURCE_DIR}"
  checks checks/finders checks/patterns checks/repeats checks/rows checks/testu01 stats)
file(GLOB batteries CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/configs/*.json")
rngaudit_embed(rngaudit_battery battery_files ${batteries})
target_link_libraries(rngaudit_battery
  PUBLIC rngaudit_input
  PRIVATE Boost::headers nlohmann_json::nlohmann_json TBB::tbb
          PkgConfig::fplll PkgConfig::hwy PkgConfig::xxhash)
# An object of its own, so that tests/bench/serial_part.cpp can stand in for it.
set_source_files_properties(threads/workers.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
