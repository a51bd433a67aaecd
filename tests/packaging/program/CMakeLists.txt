# A team's project as it stands: a static library that is not position-independent, and a GoogleTest program.
cmake_minimum_required(VERSION 3.25)
project(Tickets LANGUAGES CXX)
find_package(Whittle 1.0 REQUIRED)
find_package(GTest REQUIRED)
enable_testing()

add_compile_options(-g -fno-pie -ffunction-sections -fdata-sections)
add_link_options(-no-pie -Wl,--gc-sections)
add_library(tickets STATIC tickets.cpp)
add_executable(tickets_test tickets_test.cpp)
target_link_libraries(tickets_test PRIVATE tickets whittle::engine GTest::gtest_main)
whittle_discover_tests(tickets_test ARGS --seed 1 --shrink-time 3)
