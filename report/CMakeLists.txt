add_library(rngaudit_report STATIC)
rngaudit_add_sources(rngaudit_report "${CMAKE_CURRENT_SOURCE_DIR}" APART values/value_format.cpp)
file(GLOB_RECURSE web_files CONFIGURE_DEPENDS web/*.css web/*.js)
rngaudit_embed(rngaudit_report web_files ${web_files})
target_link_libraries(rngaudit_report PUBLIC rngaudit_audit PRIVATE nlohmann_json::nlohmann_json)
rngaudit_optimise_lightly(rngaudit_report)
# `generate` spends its time here.
set_source_files_properties(values/value_format.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
