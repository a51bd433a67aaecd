whittle_add_test_plugin(misbehaving plugins/misbehaving.cpp)
target_compile_options(plugin-misbehaving PRIVATE -g1)
foreach(flaw PLAIN NEWER UNRESOLVED)
    whittle_add_test_plugin(unfit-${flaw} plugins/unfit.cpp)
    target_compile_definitions(plugin-unfit-${flaw} PRIVATE ${flaw})
    add_dependencies(plugin-misbehaving plugin-unfit-${flaw})
endforeach()

if(NOT WHITTLE_SANITIZE)
    set(names with-asan with-tsan)
    set(sanitizers address,undefined thread)
    foreach(name sanitizer IN ZIP_LISTS names sanitizers)
        whittle_add_test_plugin(${name} plugins/sanitized.cpp)
        target_compile_options(plugin-${name} PRIVATE -g1 -fsanitize=${sanitizer})
        target_link_options(plugin-${name} PRIVATE -fsanitize=${sanitizer})
        add_dependencies(plugin-misbehaving plugin-${name})
    endforeach()
    whittle_add_test(sanitizer_reports_test NEEDS whittle-worker plugin-with-asan plugin-with-tsan)
endif()

whittle_add_test(sut_failures_test NEEDS whittle-worker plugin-misbehaving LABELS asan)

# The name ends like that of a sanitizer's runtime.
whittle_add_test_plugin(artisan plugins/chatty.cpp)
target_compile_options(plugin-artisan PRIVATE -g1)
whittle_add_test(printed_text_test NEEDS whittle-worker plugin-artisan)

find_package(SQLite3 REQUIRED)
whittle_add_test(stacks_test LIBRARIES SQLite::SQLite3)
