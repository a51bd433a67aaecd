# A user's project.
cmake_minimum_required(VERSION 3.25)
project(Dial CXX)

if(WHITTLE_URL)
    include(FetchContent)
    FetchContent_Declare(Whittle GIT_REPOSITORY ${WHITTLE_URL} GIT_TAG main)
    FetchContent_MakeAvailable(Whittle)
else()
    find_package(Whittle 1.0 REQUIRED)
endif()
enable_testing()

whittle_add_plugin(dial dial.cpp)
whittle_discover_tests(dial ARGS --seed 1 --runs 100 --no-saved PROPERTIES LABELS stateful)

add_executable(script script.cpp)
target_link_libraries(script PRIVATE whittle::engine)
add_test(NAME script COMMAND script $<TARGET_FILE:dial>)

add_test(NAME version COMMAND whittle::cli --version)
