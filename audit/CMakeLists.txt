add_library(rngaudit_audit STATIC)
rngaudit_add_sources(rngaudit_audit "${CMAKE_CURRENT_SOURCE_DIR}" WITHOUT mpi/mpi_cluster.cpp)
rngaudit_embed(rngaudit_audit first_release_batteries
  "${CMAKE_CURRENT_SOURCE_DIR}/campaign/batteries-0.1.0.json")
target_link_libraries(rngaudit_audit PUBLIC rngaudit_battery PRIVATE nlohmann_json::nlohmann_json)
rngaudit_optimise_lightly(rngaudit_audit)

# The MPI module is a target of its own.
add_subdirectory(mpi)
