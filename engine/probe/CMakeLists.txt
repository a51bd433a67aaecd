# These objects replace functions of the runtime, so they are never part of whittle-engine, which users link.
add_library(whittle-probe OBJECT allocator.cpp fixed_heap.cpp library_assertions.cpp throw_stack.cpp)
target_link_libraries(whittle-probe PUBLIC whittle-internal)
# The compiler must not turn the body of calloc into a call of calloc.
target_compile_options(whittle-probe PRIVATE -fno-builtin)
# Each defines a symbol that other code in its translation unit must not declare.
set_source_files_properties(library_assertions.cpp throw_stack.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
