add_library(whittle-test-definitions STATIC definitions/generators.cpp definitions/commands.cpp
                                            definitions/life_cycles.cpp)
target_link_libraries(whittle-test-definitions PRIVATE whittle-sdk)
target_compile_options(whittle-test-definitions PRIVATE -O0)
set_target_properties(whittle-test-definitions PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
whittle_add_test_plugin(language definitions/plugin.cpp)
target_link_libraries(plugin-language PRIVATE whittle-test-definitions)

whittle_add_test(language_test LIBRARIES whittle-test-definitions NEEDS plugin-language whittle-worker)
whittle_add_test(check_test)
whittle_add_test(equality_test)
whittle_add_test(compiling_test LIBRARIES whittle-test-shell NEEDS whittle whittle-worker)

find_package(tsl-robin-map REQUIRED)
find_package(Boost REQUIRED)
whittle_add_test(examples_test LIBRARIES tsl::robin_map Boost::headers ${ROARING_LIBRARY} NEEDS examples whittle-worker)
