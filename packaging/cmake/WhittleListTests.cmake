# Read by ctest, through whittle_discover_tests.
cmake_policy(VERSION 3.19)

function(_whittle_list_tests whittle plugin prefix directory arguments properties)
    execute_process(COMMAND "${whittle}" list --json "${plugin}" WORKING_DIRECTORY "${directory}"
                    OUTPUT_VARIABLE names RESULT_VARIABLE failed ERROR_QUIET)
    if(failed)
        add_test("${prefix}cannot be listed" "${whittle}" list "${plugin}")
        return()
    endif()
    # By index, because a CMake list would split a name at a semicolon.
    string(JSON count LENGTH "${names}")
    set(index 0)
    while(index LESS count)
        string(JSON name GET "${names}" ${index})
        add_test("${prefix}${name}" "${whittle}" run "${plugin}" "--test=${name}" ${arguments})
        set_tests_properties("${prefix}${name}" PROPERTIES WORKING_DIRECTORY "${directory}" ${properties})
        math(EXPR index "${index} + 1")
    endwhile()
endfunction()

# Includes the script for the configuration that `ctest -C` names, in any case of letters, as CTest's own tests do.
function(_whittle_include_configuration script prefix properties)
    string(TOUPPER "${CTEST_CONFIGURATION_TYPE}" configuration)
    if(EXISTS "${script}-${configuration}.cmake")
        include("${script}-${configuration}.cmake")
    else()
        # CTest knows this command. It shows the test as not run, and says that -C is missing or unknown.
        add_test("${prefix}needs a configuration" NOT_AVAILABLE)
        set_tests_properties("${prefix}needs a configuration" PROPERTIES WORKING_DIRECTORY . ${properties})
    endif()
endfunction()
