add_executable(whittle-worker main.cpp)
target_link_libraries(whittle-worker PRIVATE whittle-probe whittle-spec)
