add_library(rngaudit_support STATIC)
rngaudit_add_sources(rngaudit_support "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(rngaudit_support PRIVATE RNGAUDIT_VERSION="${PROJECT_VERSION}")
target_link_libraries(rngaudit_support PUBLIC fmt::fmt PkgConfig::gmp PRIVATE ${CMAKE_DL_LIBS})
# An object of its own, so that the tests can put its POSIX fallbacks in its place.
set_source_files_properties(system.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
