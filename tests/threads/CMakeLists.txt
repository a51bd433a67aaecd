set(races "")
if(NOT WHITTLE_SANITIZE)
    set(races example-sqlite)
    foreach(name counter cache queue locks)
        list(APPEND races example-${name} example-${name}-fixed)
    endforeach()
endif()

whittle_add_test(threads_test NEEDS whittle-worker plugin-shapes ${races} LABELS asan tsan)
set_property(TEST threads_test APPEND PROPERTY ENVIRONMENT
             TSAN_OPTIONS=suppressions=${PROJECT_SOURCE_DIR}/tests/support/tsan.supp)

whittle_add_test_plugin(verdicts plugins/verdicts.cpp)
whittle_add_test(verdicts_test NEEDS whittle-worker plugin-verdicts)

add_library(unhooked SHARED plugins/unhooked.cpp)
whittle_add_test_plugin(primitives plugins/primitives.cpp)
target_link_libraries(plugin-primitives PRIVATE unhooked)
whittle_instrument(plugin-primitives THREADS)
whittle_add_test(scheduling_test NEEDS whittle-worker plugin-primitives plugin-races example-cuckoo)
