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
configure_file(support_files.cpp.in support_files.cpp @ONLY)

# Apart from whittle-engine, which users link and which must not need yaml-cpp.
add_library(whittle-spec STATIC
    blocks.cpp catalog.cpp check_expressions.cpp check_generators.cpp config.cpp find.cpp parser.cpp problems.cpp read.cpp
    read_generators.cpp spelling.cpp yaml.cpp yaml_parse.cpp
    bindings.cpp datum.cpp draw.cpp example.cpp interpreter.cpp structure.cpp suite.cpp
    links.cpp results.cpp suggest.cpp verify.cpp
    emit.cpp emit_fast_check.cpp emit_gopter.cpp emit_hypothesis.cpp generate.cpp
    ${CMAKE_CURRENT_BINARY_DIR}/support_files.cpp)
target_link_libraries(whittle-spec PUBLIC whittle-internal PRIVATE yaml-cpp taocpp::pegtl)
set_target_properties(whittle-spec PROPERTIES POSITION_INDEPENDENT_CODE ON)
