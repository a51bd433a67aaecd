add_custom_target(examples)

# add_example(name source) builds examples/name.so, as target example-name.
function(add_example name source)
    whittle_add_plugin(example-${name} ${source})
    set_target_properties(example-${name} PROPERTIES OUTPUT_NAME ${name}
                                                     LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)
    # The members of a state, and the lines of a stack, come from debug information.
    # Neither needs the places of local variables, which take GCC long to work out.
    target_compile_options(example-${name} PRIVATE -g $<$<CXX_COMPILER_ID:GNU>:-fno-var-tracking>)
    add_dependencies(examples example-${name})
endfunction()

# Each has a bug, and a twin without it.
foreach(name stack lru files crud pool transactions list immutable counter cache queue locks)
    add_example(${name} ${name}.cpp)
    add_example(${name}-fixed ${name}.cpp)
    target_compile_definitions(example-${name}-fixed PRIVATE FIXED)
endforeach()

# Tests of real libraries.
find_package(SQLite3 REQUIRED)
find_package(tsl-robin-map REQUIRED)
find_package(Boost REQUIRED)
find_package(LibXml2 REQUIRED)
find_library(ROARING_LIBRARY roaring REQUIRED)
find_library(LMDB_LIBRARY lmdb REQUIRED)
foreach(name sqlite robin-map binomial-heap roaring lmdb cuckoo libxml2)
    add_example(${name} ${name}.cpp)
endforeach()
target_link_libraries(example-sqlite PRIVATE SQLite::SQLite3)
target_link_libraries(example-robin-map PRIVATE tsl::robin_map)
target_link_libraries(example-binomial-heap PRIVATE Boost::headers)
# It shows lines reached and suspects, which are exact only without optimisation.
whittle_instrument(example-robin-map COVERAGE)
target_compile_options(example-robin-map PRIVATE -O0)
whittle_instrument(example-cuckoo THREADS)
target_compile_options(example-cuckoo PRIVATE -O1)
target_link_libraries(example-libxml2 PRIVATE LibXml2::LibXml2)
target_link_libraries(example-roaring PRIVATE ${ROARING_LIBRARY})
target_link_libraries(example-lmdb PRIVATE ${LMDB_LIBRARY})
if(WHITTLE_BUILD_EXPLORER)
    add_example(proxy-model proxy-model.cpp)
    target_link_libraries(example-proxy-model PRIVATE Qt6::Gui)
endif()
# redis.cpp needs a server, so only the tests build it.

include(spec/examples.cmake)
