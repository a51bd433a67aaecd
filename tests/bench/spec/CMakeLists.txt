add_executable(bench-spec EXCLUDE_FROM_ALL spec.cpp)
target_link_libraries(bench-spec PRIVATE whittle-spec-workspace)
target_compile_options(bench-spec PRIVATE -O0)
add_dependencies(bench-spec whittle example-playlist-fixed)
