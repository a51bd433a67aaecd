find_package(CLI11 2.1 REQUIRED)

set(flagRows "")
foreach(kind coverage threads)
    foreach(family GNU Clang)
        string(TOUPPER ${kind} upperKind)
        _whittle_instrument_options(${upperKind} ${family} compile link)
        string(REPLACE "SHELL:" "" words "${compile};${link}")
        list(JOIN words " " words)
        set(forClang false)
        if(family STREQUAL Clang)
            set(forClang true)
        endif()
        string(APPEND flagRows "    InstrumentFlags{\"${kind}\", ${forClang}, \"${words}\"},\n")
    endforeach()
endforeach()
file(RELATIVE_PATH libraryFolder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
configure_file(instrument_flags.hpp.in instrument_flags.hpp @ONLY)

# These also go into whittle-preload.so.
add_library(whittle-commands OBJECT
    command_line.cpp console.cpp interrupt.cpp job_array.cpp job_guard.cpp options.cpp outputs.cpp parser.cpp
    search.cpp restart.cpp selection.cpp slurm.cpp slurm_client.cpp spec_input.cpp
    # One file a subcommand.
    describe.cpp export.cpp flags.cpp generate.cpp list.cpp merge.cpp replay.cpp run.cpp shrink.cpp validate.cpp
    verify.cpp)
target_link_libraries(whittle-commands PUBLIC whittle-spec PRIVATE CLI11::CLI11)
target_include_directories(whittle-commands PUBLIC .. PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
set_target_properties(whittle-commands PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)

add_executable(whittle main.cpp)
add_executable(whittle::cli ALIAS whittle)
target_link_libraries(whittle PRIVATE whittle-commands whittle-probe)
set_target_properties(whittle PROPERTIES EXPORT_NAME cli)
set_source_files_properties(parser.cpp describe.cpp PROPERTIES COMPILE_DEFINITIONS WHITTLE_VERSION="${PROJECT_VERSION}")
# Parsing runs once, and CLI11 takes three times as long to compile optimised.
set_source_files_properties(parser.cpp PROPERTIES COMPILE_OPTIONS -O0)
add_dependencies(whittle whittle-hooks whittle-worker)

if(WHITTLE_INSTALL AND NOT CMAKE_CROSSCOMPILING)
    add_custom_command(TARGET whittle POST_BUILD BYPRODUCTS whittle.1 whittle.bash
        COMMAND whittle describe --as man > whittle.1
        COMMAND whittle describe --as bash > whittle.bash)
endif()
