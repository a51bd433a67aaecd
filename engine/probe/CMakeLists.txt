# These objects replace functions of the runtime, so they are never part of whittle-engine, which users link.
add_library(whittle-probe OBJECT allocation_faults.cpp allocator.cpp caller_stack.cpp condition_signals.cpp
                                 descriptor_faults.cpp file_faults.cpp fixed_heap.cpp library_assertions.cpp
                                 stdio_faults.cpp throw_stack.cpp)
target_link_libraries(whittle-probe PUBLIC whittle-internal)
# The compiler must not turn the body of calloc into a call of calloc.
target_compile_options(whittle-probe PRIVATE -fno-builtin)
# Each defines a symbol that other code in its translation unit must not declare.
set_source_files_properties(allocation_faults.cpp descriptor_faults.cpp library_assertions.cpp stdio_faults.cpp
                            throw_stack.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# They also go into whittle-preload.so. There, the usual way to reach a thread's variable may itself call malloc.
set_target_properties(whittle-probe PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_compile_options(whittle-probe PRIVATE -ftls-model=initial-exec)
# A sanitizer must see the true caller of malloc, so the call that passes it on must be a tail call in every build.
target_compile_options(whittle-probe PRIVATE -O2)
