add_library(rngaudit_input STATIC)
rngaudit_add_sources(rngaudit_input "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(rngaudit_input PUBLIC rngaudit_engines
  PRIVATE Boost::headers EXPAT::EXPAT fmt::fmt LibArchive::LibArchive PkgConfig::sndfile ZLIB::ZLIB)
