# Compiles through ccache if it is installed. A project that includes ours makes its own choice, and
# a launcher that is already set, even to nothing, is left alone.
if(NOT PROJECT_IS_TOP_LEVEL OR DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  return()
endif()
find_program(RNGAUDIT_CCACHE ccache)
if(NOT RNGAUDIT_CCACHE)
  return()
endif()

# Where its folder cannot be written, as under a read-only home, ccache would fail the build.
set(probe "${PROJECT_BINARY_DIR}/CMakeFiles/ccache_probe.cpp")
file(WRITE "${probe}" "int probe;\n")
execute_process(COMMAND "${RNGAUDIT_CCACHE}" "${CMAKE_CXX_COMPILER}" -c "${probe}" -o "${probe}.o"
                RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
if(status EQUAL 0)
  # Paths below the base folder count as relative, so that all checkouts share their objects.
  # PCG's headers, which the tests include, mention __TIME__ in code that we never use.
  set(CMAKE_CXX_COMPILER_LAUNCHER env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}"
      CCACHE_SLOPPINESS=time_macros "${RNGAUDIT_CCACHE}")
endif()
