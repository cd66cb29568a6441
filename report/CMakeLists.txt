add_library(rngaudit_report STATIC)
rngaudit_add_sources(rngaudit_report "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(rngaudit_report PUBLIC rngaudit_battery PRIVATE nlohmann_json::nlohmann_json)
