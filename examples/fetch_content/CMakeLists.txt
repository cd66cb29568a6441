# Builds rngaudit as part of this project: cmake -B build -DRNGAUDIT_REPOSITORY=URL
# The packages that rngaudit is built from must be installed; see docs/install.md.
cmake_minimum_required(VERSION 3.22)
project(fetch_content_example LANGUAGES CXX)

set(RNGAUDIT_REPOSITORY "${CMAKE_CURRENT_SOURCE_DIR}/../.." CACHE STRING "rngaudit's git URL")
set(RNGAUDIT_TAG main CACHE STRING "The branch, tag or commit to build")

include(FetchContent)
FetchContent_Declare(rngaudit GIT_REPOSITORY "${RNGAUDIT_REPOSITORY}" GIT_TAG "${RNGAUDIT_TAG}")
FetchContent_MakeAvailable(rngaudit)

add_executable(audit audit.cpp)
target_link_libraries(audit PRIVATE rngaudit::rngaudit)

enable_testing()
add_test(NAME audit COMMAND audit)
