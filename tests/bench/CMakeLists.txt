add_subdirectory(spec)

# The machines are also the quality suite's. The rest is built only by run.sh.
add_library(whittle-machines STATIC machines/machines.cpp)
set_target_properties(whittle-machines PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(whittle-machines INTERFACE .)
whittle_add_test_plugin(machines machines/plugin.cpp machines/further.cpp)
target_link_libraries(plugin-machines PRIVATE whittle-machines)

add_executable(bench-finding EXCLUDE_FROM_ALL finding.cpp)
target_link_libraries(bench-finding PRIVATE whittle-internal whittle-machines)
add_dependencies(bench-finding plugin-machines)

