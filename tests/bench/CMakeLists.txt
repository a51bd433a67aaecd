add_subdirectory(spec)

# The machines are also the quality suite's. The rest is built only by run.sh.
add_library(whittle-machines STATIC machines/machines.cpp)
set_target_properties(whittle-machines PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(whittle-machines INTERFACE .)
whittle_add_test_plugin(machines machines/plugin.cpp machines/further.cpp)
target_link_libraries(plugin-machines PRIVATE whittle-machines)
target_compile_options(plugin-machines PRIVATE -O1)

add_executable(bench-finding EXCLUDE_FROM_ALL finding.cpp)
target_link_libraries(bench-finding PRIVATE whittle-internal whittle-machines)
add_dependencies(bench-finding plugin-machines)

add_executable(bench-concurrency EXCLUDE_FROM_ALL concurrency.cpp)
target_link_libraries(bench-concurrency PRIVATE whittle-internal)
add_dependencies(bench-concurrency whittle-worker)
foreach(name counter cache queue locks)
    add_dependencies(bench-concurrency example-${name} example-${name}-fixed)
endforeach()

add_executable(bench-systems EXCLUDE_FROM_ALL systems.cpp)
target_link_libraries(bench-systems PRIVATE whittle-internal)
add_dependencies(bench-systems whittle-worker plugin-slow-steps plugin-redis)

find_library(RAPIDCHECK rapidcheck)
if(RAPIDCHECK)
    add_executable(bench-rapidcheck EXCLUDE_FROM_ALL rapidcheck_machines.cpp)
    target_link_libraries(bench-rapidcheck PRIVATE whittle-machines ${RAPIDCHECK})

    whittle_add_plugin(plugin-speed speed_plugin.cpp)
    set_target_properties(plugin-speed PROPERTIES OUTPUT_NAME speed EXCLUDE_FROM_ALL ON
                                                  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/plugins)
    add_executable(bench-speed EXCLUDE_FROM_ALL speed.cpp peers.cpp)
    target_link_libraries(bench-speed PRIVATE whittle-internal ${RAPIDCHECK})
    add_dependencies(bench-speed plugin-speed whittle-worker)
endif()

add_test(NAME bench_typescript_lint COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/fast-check/prepare.sh
                                            ${PROJECT_BINARY_DIR}/bench/fast-check)
set_tests_properties(bench_typescript_lint PROPERTIES LABELS slow)
