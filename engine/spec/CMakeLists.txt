find_package(yaml-cpp REQUIRED)
find_package(pegtl 3 REQUIRED)

set(entries "")
foreach(name whittle_support.py whittleSupport.ts whittle_generators_test.go whittle_language_test.go
             whittle_values_test.go)
    set(template ${PROJECT_SOURCE_DIR}/resources/templates/spec/${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${template})
    file(READ ${template} content)
    string(APPEND entries "{\"${name}\", R\"whittle(${content})whittle\"},\n")
endforeach()
configure_file(emit/support_files.cpp.in support_files.cpp @ONLY)

# This is a separate library because users link whittle-engine, which must not need yaml-cpp.
add_library(whittle-spec STATIC
    catalog.cpp
    identifiers.cpp
    problems.cpp
    check/check_expressions.cpp
    check/check_generators.cpp
    check/requirement_links.cpp
    read/config.cpp
    read/find_files.cpp
    read/generator_keys.cpp
    read/parser.cpp
    read/property_parser.cpp
    read/read.cpp
    read/read_generators.cpp
    read/yaml.cpp
    read/yaml_masking.cpp
    read/yaml_parse.cpp
    run/bindings.cpp
    run/bindings_traversal.cpp
    run/datum.cpp
    run/draw.cpp
    run/example_runner.cpp
    run/interpreter.cpp
    run/suggestions.cpp
    run/suite.cpp
    run/verify.cpp
    run/verify_output.cpp
    emit/emit.cpp
    emit/emit_fast_check.cpp
    emit/emit_gopter.cpp
    emit/emit_hypothesis.cpp
    emit/generate.cpp
    ${CMAKE_CURRENT_BINARY_DIR}/support_files.cpp)
target_link_libraries(whittle-spec PUBLIC whittle-internal PRIVATE yaml-cpp taocpp::pegtl)
set_target_properties(whittle-spec PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_precompile_headers(whittle-spec REUSE_FROM whittle-engine-cold)
target_compile_options(whittle-spec PRIVATE ${WHITTLE_LIGHT_OPTIMISATION})
