add_library(rngaudit_support STATIC)
# The tests put the POSIX fallbacks of system.cpp in the place of its object.
rngaudit_add_sources(rngaudit_support "${CMAKE_CURRENT_SOURCE_DIR}" APART system.cpp)
target_compile_definitions(rngaudit_support PRIVATE RNGAUDIT_VERSION="${PROJECT_VERSION}")
target_link_libraries(rngaudit_support PUBLIC fmt::fmt PkgConfig::gmp PRIVATE ${CMAKE_DL_LIBS})
