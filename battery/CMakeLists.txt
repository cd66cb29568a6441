add_library(rngaudit_battery STATIC)
rngaudit_add_sources(rngaudit_battery "${CMAKE_CURRENT_SOURCE_DIR}"
  # Each further unit adds about 7 s to a first build and its lint. One should take about 30 s.
  checks "checks/(finders|patterns|repeats)" "checks/(rows|testu01)"
  # So that tests/bench/serial_part.cpp can stand in for it.
  APART threads/workers.cpp)
file(GLOB batteries CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/configs/*.json")
rngaudit_embed(rngaudit_battery battery_files ${batteries})
target_link_libraries(rngaudit_battery
  PUBLIC rngaudit_input
  PRIVATE Boost::headers nlohmann_json::nlohmann_json TBB::tbb
          PkgConfig::fplll PkgConfig::hwy PkgConfig::xxhash)
