# What `whittle flags` and whittle_instrument link into the user's code. A module takes only the files that it needs.
add_library(whittle-hooks STATIC coverage_hooks.cpp string_hooks.cpp text_hooks.cpp
                                 library_hooks.cpp lock_hooks.cpp memory_hooks.cpp thread_hooks.cpp)
add_library(whittle::hooks ALIAS whittle-hooks)
target_include_directories(whittle-hooks PRIVATE ..)
target_compile_options(whittle-hooks PRIVATE -O2 -g0 -fno-sanitize=all)
set_target_properties(whittle-hooks PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
                                               VISIBILITY_INLINES_HIDDEN ON EXPORT_NAME hooks)
get_target_property(sources whittle-hooks SOURCES)
set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
