find_package(Qt6 6.4 REQUIRED COMPONENTS Test)
# Its own definitions name the folder of each target, and would keep the folders from sharing a precompiled header.
set_property(TARGET Qt6::Test PROPERTY INTERFACE_COMPILE_DEFINITIONS QT_TESTLIB_LIB)

add_library(whittle-test-support STATIC support/folder.cpp support/paths.cpp)
target_link_libraries(whittle-test-support PUBLIC whittle-internal Qt6::Test)
target_include_directories(whittle-test-support PUBLIC .)
set_source_files_properties(support/paths.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON COMPILE_DEFINITIONS
    "WHITTLE_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";WHITTLE_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")

# Test code is not what is measured, and builds three times faster unoptimised with QtTest precompiled.
file(CONFIGURE OUTPUT pch.cpp CONTENT "")
add_library(whittle-test-pch OBJECT ${CMAKE_CURRENT_BINARY_DIR}/pch.cpp)
target_link_libraries(whittle-test-pch PRIVATE whittle-test-support)
target_compile_options(whittle-test-pch PRIVATE -O0)
target_precompile_headers(whittle-test-pch PRIVATE <QTest> <filesystem> <map> <optional> <stop_token>)

# whittle_add_test(name [SOURCES more...] [LIBRARIES targets...] [NEEDS targets...] [LABELS labels...] [PCH target])
# builds name.cpp as one QtTest program. Labels: `slow` runs in `packaging/dev test-slow` instead of `test`;
# `asan` and `tsan` also run there under that sanitizer.
function(whittle_add_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "PCH" "SOURCES;LIBRARIES;NEEDS;LABELS")
    add_executable(${name} ${name}.cpp ${arg_SOURCES})
    target_link_libraries(${name} PRIVATE whittle-test-support ${arg_LIBRARIES})
    target_compile_options(${name} PRIVATE -O0)
    set_target_properties(${name} PROPERTIES AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
    if(NOT arg_PCH)
        set(arg_PCH whittle-test-pch)
    endif()
    target_precompile_headers(${name} REUSE_FROM ${arg_PCH})
    if(arg_NEEDS)
        add_dependencies(${name} ${arg_NEEDS})
    endif()
    foreach(label ${arg_LABELS})
        add_dependencies(tests-${label} ${name})
    endforeach()
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES LABELS "${arg_LABELS}" TIMEOUT 900 ENVIRONMENT
        "QT_QPA_PLATFORM=offscreen;QTEST_FUNCTION_TIMEOUT=900000")
endfunction()

foreach(label slow asan tsan)
    add_custom_target(tests-${label})
endforeach()

# whittle_add_test_plugin(name sources...) builds the plugin that testPlugin("name") finds, as target plugin-name.
function(whittle_add_test_plugin name)
    whittle_add_plugin(plugin-${name} ${ARGN})
    target_compile_options(plugin-${name} PRIVATE -O0)
    set_target_properties(plugin-${name} PROPERTIES OUTPUT_NAME ${name}
                                                    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/plugins)
endfunction()

add_library(whittle-test-samples STATIC support/samples.cpp)
target_link_libraries(whittle-test-samples PUBLIC whittle-test-support)
target_compile_options(whittle-test-samples PRIVATE -O0)
whittle_add_test_plugin(shapes support/plugins/shapes.cpp)

foreach(folder sdk execute process search threads shrink files inspect export campaign spec cli systems packaging bench)
    add_subdirectory(${folder})
endforeach()
if(WHITTLE_BUILD_EXPLORER)
    add_subdirectory(widgets)
    add_subdirectory(bench/explorer)
endif()
