# A shared library that holds the layers below it and exports only include/rngaudit/rngaudit.hpp, so
# that its users need none of our dependencies' headers.
add_library(rngaudit_library SHARED)
add_library(rngaudit::rngaudit ALIAS rngaudit_library)
rngaudit_add_sources(rngaudit_library "${CMAKE_CURRENT_SOURCE_DIR}")
set_target_properties(rngaudit_library PROPERTIES
  OUTPUT_NAME rngaudit EXPORT_NAME rngaudit CXX_VISIBILITY_PRESET hidden
  VERSION "${PROJECT_VERSION}" SOVERSION "${PROJECT_VERSION_MAJOR}"
  INTERFACE_COMPILE_FEATURES cxx_std_17
  INTERFACE_INCLUDE_DIRECTORIES "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_link_libraries(rngaudit_library PRIVATE rngaudit_report)
target_link_options(rngaudit_library PRIVATE LINKER:--exclude-libs,ALL)
