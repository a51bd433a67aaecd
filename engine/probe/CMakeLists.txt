# These objects replace functions of the runtime, so they are never part of whittle-engine, which users link.
add_library(whittle-probe OBJECT allocator.cpp fixed_heap.cpp throw_stack.cpp)
target_link_libraries(whittle-probe PUBLIC whittle-internal)
# The compiler must not turn the body of calloc into a call of calloc.
target_compile_options(whittle-probe PRIVATE -fno-builtin)
# It must not share a translation unit with code that throws.
set_source_files_properties(throw_stack.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
