add_library(rngaudit_engines STATIC)
rngaudit_add_sources(rngaudit_engines "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(rngaudit_engines PRIVATE RNGAUDIT_VERSION="${PROJECT_VERSION}")
target_link_libraries(rngaudit_engines
  PUBLIC fmt::fmt
  PRIVATE Boost::headers PkgConfig::fplll PkgConfig::hwy PkgConfig::xxhash ZLIB::ZLIB
          Threads::Threads ${CMAKE_DL_LIBS})
rngaudit_embed(rngaudit_engines glue_files
  "${PROJECT_SOURCE_DIR}/include/rngaudit/plugin.h"
  "${CMAKE_CURRENT_SOURCE_DIR}/external/glue/c_glue.h"
  "${CMAKE_CURRENT_SOURCE_DIR}/external/glue/cpp_glue.hpp")
