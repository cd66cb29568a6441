# The tsan preset. Each oneTBB header that we include leads to plain_tbb.hpp instead.
set(stand_ins "${CMAKE_CURRENT_BINARY_DIR}/include")
foreach(header global_control info parallel_for parallel_pipeline task_arena)
  file(CONFIGURE OUTPUT "${stand_ins}/oneapi/tbb/${header}.h"
       CONTENT "#include \"tests/tsan/plain_tbb.hpp\"\n")
endforeach()
target_include_directories(rngaudit_battery BEFORE PRIVATE "${stand_ins}")

add_executable(planted_race)
rngaudit_add_sources(planted_race "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(planted_race PRIVATE rngaudit_battery)
add_test(NAME tsan_no_race COMMAND planted_race)
foreach(way stages items indices)
  add_test(NAME tsan_sees_race_of_${way} COMMAND planted_race ${way})
  set_tests_properties(tsan_sees_race_of_${way} PROPERTIES
    PASS_REGULAR_EXPRESSION "ThreadSanitizer: data race")
endforeach()

rngaudit_add_cli_test(tsan_threads "${CMAKE_CURRENT_SOURCE_DIR}/test_threads.py")
