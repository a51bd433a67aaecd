function(add_script_test name)
    add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
    set_tests_properties(${name} PROPERTIES LABELS "${ARGN}" TIMEOUT 1500)
endfunction()

if(WHITTLE_INSTALL)
    add_script_test(install_test)
    add_script_test(adapters_test slow)
    add_script_test(deb_test slow)
    add_script_test(program_test slow)
    # Each has CMake write the build's install manifest.
    set_tests_properties(install_test adapters_test deb_test program_test PROPERTIES RESOURCE_LOCK manifest)
endif()
add_script_test(fetch_content_test slow)
add_script_test(frozen_abi_test)
add_script_test(multi_config_test)

whittle_add_test(qt_types_test)

# adapters_test builds this as a user would. The target gives clang-tidy the output of moc.
add_library(whittle-qtest-adapter OBJECT EXCLUDE_FROM_ALL adapters/qtest.cpp)
target_link_libraries(whittle-qtest-adapter PRIVATE whittle-sdk Qt6::Test)
set_target_properties(whittle-qtest-adapter PROPERTIES AUTOMOC ON)
