add_executable(whittle-worker main.cpp sanitizer_hook.cpp)
target_link_libraries(whittle-worker PRIVATE whittle-probe whittle-spec)
target_link_options(whittle-worker PRIVATE LINKER:--export-dynamic-symbol=__sanitizer_on_print)
