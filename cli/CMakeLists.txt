add_executable(rngaudit_cli)
add_executable(rngaudit::cli ALIAS rngaudit_cli)
rngaudit_add_sources(rngaudit_cli "${CMAKE_CURRENT_SOURCE_DIR}")
set_target_properties(rngaudit_cli PROPERTIES
  OUTPUT_NAME rngaudit RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
target_link_libraries(rngaudit_cli PRIVATE rngaudit_report CLI11::CLI11)
rngaudit_optimise_lightly(rngaudit_cli)
