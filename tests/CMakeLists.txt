find_package(GTest 1.11 REQUIRED)
find_package(GSL 2 REQUIRED)
find_package(rapidcheck REQUIRED)

# Debian's own interpreter comes first: it is the one that sees Debian's python3-jsonschema.
find_program(RNGAUDIT_PYTHON python3 HINTS /usr/bin REQUIRED)

# A filter that matches no test would otherwise pass.
function(rngaudit_add_gtest name program filter)
  add_test(NAME ${name} COMMAND ${program} --gtest_brief=1 --gtest_filter=${filter})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT RC_PARAMS=seed=1 FAIL_REGULAR_EXPRESSION "\\] 0 tests from")
endfunction()

# CTest starts costly tests first, so that the quick ones fill the end.
function(rngaudit_mark_slow name)
  set_tests_properties(${name} PROPERTIES LABELS slow COST 100)
endfunction()

# One GoogleTest program for each layer. Its suites named Slow* are dealt to SLOW_SHARDS tests of
# their own, which the sanitizer run leaves out. Those named FullSize* run in `scripts/check
# full-size`. Other arguments go to rngaudit_add_sources.
function(rngaudit_add_layer_tests layer)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" SLOW_SHARDS "")
  add_executable(${layer}_tests)
  rngaudit_add_sources(${layer}_tests "${CMAKE_CURRENT_SOURCE_DIR}/${layer}"
                       ${arg_UNPARSED_ARGUMENTS})
  rngaudit_optimise_lightly(${layer}_tests)
  target_link_libraries(${layer}_tests PRIVATE
    rngaudit_${layer} GTest::gmock GTest::gtest_main rapidcheck GSL::gsl Boost::headers
    nlohmann_json::nlohmann_json PkgConfig::hwy ZLIB::ZLIB)
  if(NOT arg_SLOW_SHARDS)
    rngaudit_add_gtest(${layer} ${layer}_tests *)
    return()
  endif()
  rngaudit_add_gtest(${layer} ${layer}_tests -Slow*:FullSize*)
  math(EXPR last "${arg_SLOW_SHARDS} - 1")
  foreach(shard RANGE ${last})
    rngaudit_add_gtest(${layer}_slow_${shard} ${layer}_tests Slow*)
    rngaudit_mark_slow(${layer}_slow_${shard})
    set_property(TEST ${layer}_slow_${shard} APPEND PROPERTY ENVIRONMENT
      GTEST_TOTAL_SHARDS=${arg_SLOW_SHARDS} GTEST_SHARD_INDEX=${shard})
  endforeach()
endfunction()

# The tests of `support` are too few to pay for a program of their own.
rngaudit_add_layer_tests(engines WITH ../support/*.cpp SLOW_SHARDS 1)
rngaudit_add_layer_tests(input)
rngaudit_add_layer_tests(battery checks SLOW_SHARDS 4)
rngaudit_add_layer_tests(audit SLOW_SHARDS 1)
rngaudit_add_layer_tests(report)
# The tests of variates write their numbers as text.
target_link_libraries(engines_tests PRIVATE rngaudit_input)

# The public interface, through the shared library alone.
add_executable(library_tests)
rngaudit_add_sources(library_tests "${CMAKE_CURRENT_SOURCE_DIR}/library")
target_compile_options(library_tests PRIVATE -O0)
target_link_libraries(library_tests PRIVATE rngaudit::rngaudit GTest::gmock GTest::gtest_main)
rngaudit_add_gtest(library library_tests *)

function(rngaudit_add_cli_test name script)
  cmake_path(GET script STEM module)
  cmake_path(GET script PARENT_PATH folder)
  add_test(NAME ${name} COMMAND "${RNGAUDIT_PYTHON}" -B -m unittest ${module}
           WORKING_DIRECTORY "${folder}")
  set_property(TEST ${name} PROPERTY ENVIRONMENT "PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli"
    "RNGAUDIT=$<TARGET_FILE:rngaudit_cli>" "RNGAUDIT_BUILD_DIR=${PROJECT_BINARY_DIR}")
  set_property(TEST ${name} PROPERTY FAIL_REGULAR_EXPRESSION "Ran 0 tests")
endfunction()

# The command line, as users meet it. Files named test_slow_* are left out of the sanitizer run.
file(GLOB cli_tests CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/cli/test_*.py")
foreach(script IN LISTS cli_tests)
  cmake_path(GET script STEM name)
  rngaudit_add_cli_test(cli_${name} "${script}")
  if(name MATCHES "^test_slow_")
    rngaudit_mark_slow(cli_${name})
  endif()
endforeach()

rngaudit_add_cli_test(layout "${CMAKE_CURRENT_SOURCE_DIR}/layout/test_includes.py")
rngaudit_add_cli_test(layout_portability "${CMAKE_CURRENT_SOURCE_DIR}/layout/test_portability.py")
add_subdirectory(posix)

if(TARGET rngaudit_python)
  add_subdirectory(python)
endif()

if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=thread")
  add_subdirectory(tsan)
endif()

# A benchmark, built only when named. Its own Workers take the place of the library's.
add_executable(serial_part EXCLUDE_FROM_ALL)
rngaudit_add_sources(serial_part "${CMAKE_CURRENT_SOURCE_DIR}/bench")
target_link_libraries(serial_part PRIVATE rngaudit_battery)

# `scripts/check tails`, built only when named.
add_executable(tails_tests EXCLUDE_FROM_ALL)
rngaudit_add_sources(tails_tests "${CMAKE_CURRENT_SOURCE_DIR}/tails")
target_link_libraries(tails_tests PRIVATE rngaudit_battery GTest::gtest_main)
