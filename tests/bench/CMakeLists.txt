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

# add_compiling_bench(name source) is for a benchmark that runs the compilers on its subjects itself.
function(add_compiling_bench name source)
    add_executable(bench-${name} EXCLUDE_FROM_ALL ${source})
    target_link_libraries(bench-${name} PRIVATE whittle-internal whittle-machines)
    target_compile_options(bench-${name} PRIVATE -O0)
    target_compile_definitions(bench-${name} PRIVATE WHITTLE_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                     WHITTLE_BINARY_DIR="${PROJECT_BINARY_DIR}")
    add_dependencies(bench-${name} whittle)
endfunction()
add_compiling_bench(guided guarded/guided.cpp)
add_compiling_bench(mutants mutants/mutants.cpp)
add_compiling_bench(scheduling races/scheduling.cpp)
add_dependencies(bench-scheduling example-cuckoo)

# Those subjects are listed here so that the lint knows how to read them.
add_library(bench-subjects OBJECT EXCLUDE_FROM_ALL guarded/fuzzer.cpp mutants/circular_buffer_model.cpp
    mutants/circular_buffer_sut.cpp mutants/fuzzer.cpp mutants/plugin.cpp mutants/robin_map_model.cpp
    mutants/robin_map_sut.cpp races/lockfree.cpp)
target_link_libraries(bench-subjects PRIVATE whittle-sdk)
get_target_property(subjects bench-subjects SOURCES)
set_source_files_properties(${subjects} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

whittle_add_test_plugin(races races/plugin.cpp)
whittle_instrument(plugin-races THREADS)
whittle_add_test_plugin(guarded guarded/plugin.cpp)
whittle_instrument(plugin-guarded COVERAGE)

whittle_add_test_plugin(log-store faults/log_store.cpp)
whittle_add_test_plugin(fault-controls faults/controls.cpp)
target_link_libraries(plugin-fault-controls PRIVATE sqlite3)
target_compile_options(plugin-fault-controls PRIVATE -O1)
set_target_properties(plugin-fault-controls PROPERTIES EXCLUDE_FROM_ALL ON)
add_compiling_bench(faults faults/faults.cpp)
add_dependencies(bench-faults example-cuckoo example-libxml2 plugin-log-store plugin-fault-controls)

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
