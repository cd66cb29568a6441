cmake_minimum_required(VERSION 3.22)
project(rngaudit VERSION 0.2.0 LANGUAGES C CXX
        DESCRIPTION "A statistical test battery for random number generators")

option(RNGAUDIT_BUILD_TESTS "Build the tests" OFF)
option(RNGAUDIT_STRICT "Treat warnings as errors" OFF)
option(RNGAUDIT_MPI "Let mpirun spread a campaign, if MPI is installed" ON)
option(RNGAUDIT_PYTHON_MODULE "Build the Python package" OFF)
option(RNGAUDIT_UNITY "Compile many files as one unit, which makes a first build fast" ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

# Inside another project's debug build, the battery would run many times slower.
if(NOT PROJECT_IS_TOP_LEVEL)
  add_compile_options($<$<NOT:$<CONFIG:Release>>:-O2>)
endif()

include(cmake/Ccache.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)
include(cmake/Embed.cmake)
include(cmake/RngauditAddTest.cmake)

add_subdirectory(support)
add_subdirectory(engines)
add_subdirectory(input)
add_subdirectory(battery)
add_subdirectory(audit)
add_subdirectory(report)
add_subdirectory(cli)
add_subdirectory(library)
if(RNGAUDIT_PYTHON_MODULE AND NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(python)
endif()
include(cmake/Install.cmake)

if(RNGAUDIT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
