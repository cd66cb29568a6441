# The fallbacks of support/system.cpp. The linker takes this object before the library's own.
add_library(posix_fallbacks OBJECT "${PROJECT_SOURCE_DIR}/support/system.cpp")
rngaudit_add_sources(posix_fallbacks "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(posix_fallbacks PUBLIC RNGAUDIT_POSIX_ONLY)

add_executable(posix_tests ../support/system_test.cpp)
target_link_libraries(posix_tests PRIVATE posix_fallbacks GTest::gtest_main ${CMAKE_DL_LIBS})
rngaudit_add_gtest(posix posix_tests *)

# The whole program on them, through the tests that start other processes.
add_executable(rngaudit_posix $<TARGET_OBJECTS:rngaudit_cli>)
target_link_libraries(rngaudit_posix PRIVATE posix_fallbacks rngaudit_report CLI11::CLI11)
set(suite test_slow_generators)
add_test(NAME posix_cli WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/tests/cli"
  COMMAND "${RNGAUDIT_PYTHON}" -B -m unittest ${suite}.Code.test_bad_plugins
          ${suite}.Commands.test_bad_commands
          ${suite}.Commands.test_the_child_and_its_children_never_outlive_the_run)
set_tests_properties(posix_cli PROPERTIES
  ENVIRONMENT "RNGAUDIT=$<TARGET_FILE:rngaudit_posix>" LABELS slow)
