# Uses an installed rngaudit from GoogleTest and from CTest.
cmake_minimum_required(VERSION 3.22)
project(find_package_example LANGUAGES CXX)

find_package(rngaudit 0.2 REQUIRED)
find_package(GTest REQUIRED)
enable_testing()

add_executable(engine_test engine_test.cpp)
target_link_libraries(engine_test PRIVATE rngaudit::rngaudit GTest::gmock GTest::gtest_main)
add_test(NAME engine_test COMMAND engine_test)

rngaudit_add_test(NAME header SOURCE ../generators/splitmix.hpp:SplitMix BATTERY classic)
