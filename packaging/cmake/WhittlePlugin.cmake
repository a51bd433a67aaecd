include(${CMAKE_CURRENT_LIST_DIR}/WhittleInstrument.cmake)

# whittle_add_plugin(name sources...) builds name.so, which links nothing of Whittle's.
function(whittle_add_plugin name)
    add_library(${name} MODULE ${ARGN})
    target_link_libraries(${name} PRIVATE whittle::sdk)
    set_target_properties(${name} PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden)
endfunction()

# whittle_discover_tests(plugin [PREFIX text] [WORKING_DIRECTORY dir] [ARGS words...] [PROPERTIES name value...])
# makes each test of a plugin or a program a CTest test named "plugin.test". ARGS go to `whittle run`.
# The tests are listed whenever ctest starts, so a plugin that cannot load fails a test and not the build.
function(whittle_discover_tests plugin)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "PREFIX;WORKING_DIRECTORY" "ARGS;PROPERTIES")
    if(arg_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "whittle_discover_tests: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
    endif()
    if(NOT DEFINED arg_PREFIX)
        set(arg_PREFIX "${plugin}.")
    endif()
    if(NOT arg_WORKING_DIRECTORY)
        set(arg_WORKING_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
    endif()
    add_dependencies(${plugin} whittle::cli)

    string(SHA1 call "${ARGV}")
    string(SUBSTRING ${call} 0 8 call)
    set(script "${CMAKE_CURRENT_BINARY_DIR}/${plugin}-${call}-tests")
    get_property(multiConfig GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
    file(GENERATE OUTPUT "${script}$<$<BOOL:${multiConfig}>:-$<UPPER_CASE:$<CONFIG>>>.cmake" CONTENT "\
include([==[${CMAKE_CURRENT_FUNCTION_LIST_DIR}/WhittleListTests.cmake]==])
_whittle_list_tests([==[$<TARGET_FILE:whittle::cli>]==] [==[$<TARGET_FILE:${plugin}>]==] [==[${arg_PREFIX}]==]
    [==[${arg_WORKING_DIRECTORY}]==] [==[${arg_ARGS}]==] [==[${arg_PROPERTIES}]==])
")
    if(multiConfig)
        file(WRITE "${script}.cmake" "\
include([==[${CMAKE_CURRENT_FUNCTION_LIST_DIR}/WhittleListTests.cmake]==])
_whittle_include_configuration([==[${script}]==] [==[${arg_PREFIX}]==] [==[${arg_PROPERTIES}]==])
")
    endif()
    set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES "${script}.cmake")
endfunction()
