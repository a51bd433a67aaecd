add_library(whittle-test-shell STATIC shell.cpp)
target_link_libraries(whittle-test-shell PUBLIC whittle-test-samples)
target_compile_options(whittle-test-shell PRIVATE -O0)
target_compile_definitions(whittle-test-shell PRIVATE
    WHITTLE_CXX="${CMAKE_CXX_COMPILER}" WHITTLE_MOC="$<TARGET_FILE:Qt6::moc>"
    "WHITTLE_QT_INCLUDES=\"-I$<JOIN:$<TARGET_PROPERTY:Qt6::Test,INTERFACE_INCLUDE_DIRECTORIES>, -I>\""
    "WHITTLE_QT_LIBRARIES=\"$<TARGET_FILE:Qt6::Test> $<TARGET_FILE:Qt6::Core>\"")

whittle_add_test_plugin(mixed plugins/mixed.cpp)
whittle_add_test_plugin(telltale plugins/telltale.cpp)
# Tests link these themselves.
add_library(calls-library STATIC plugins/calls_library.cpp)
add_library(overrun OBJECT EXCLUDE_FROM_ALL plugins/overrun.cpp)
target_link_libraries(calls-library PRIVATE whittle-sdk)
target_compile_options(calls-library PRIVATE -O0)
set_target_properties(calls-library PROPERTIES POSITION_INDEPENDENT_CODE ON)

set(needs whittle example-stack example-stack-fixed plugin-mixed plugin-telltale)
whittle_add_test(cli_test LIBRARIES whittle-test-shell NEEDS ${needs} example-cart)
whittle_add_test(survival_test LIBRARIES whittle-test-shell NEEDS ${needs})
whittle_add_test(export_test LIBRARIES whittle-test-shell NEEDS ${needs}
    example-files example-files-fixed example-cache example-cache-fixed example-robin-map)
whittle_add_test(job_array_test LIBRARIES whittle-test-shell NEEDS whittle plugin-mixed)
whittle_add_test(browser_test LIBRARIES whittle-test-shell NEEDS ${needs} LABELS slow)

if(NOT WHITTLE_SANITIZE)
    whittle_add_test(sanitizer_loading_test LIBRARIES whittle-test-shell NEEDS whittle plugin-with-asan plugin-with-tsan
        calls-library)
    whittle_add_test(clang_sanitizers_test LIBRARIES whittle-test-shell NEEDS whittle calls-library LABELS slow)
    whittle_add_test(instrumentation_test LIBRARIES whittle-test-shell NEEDS whittle plugin-guarded example-stack-fixed
        LABELS slow)
endif()

add_test(NAME slurm_test COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/slurm_test.sh ${PROJECT_BINARY_DIR})
set_tests_properties(slurm_test PROPERTIES LABELS slow TIMEOUT 900 SKIP_RETURN_CODE 77)
