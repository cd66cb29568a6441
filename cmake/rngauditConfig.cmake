# find_package(rngaudit) gives the targets rngaudit::rngaudit (the library) and rngaudit::cli (the
# program), and the function rngaudit_add_test.
include("${CMAKE_CURRENT_LIST_DIR}/rngauditTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/RngauditAddTest.cmake")
