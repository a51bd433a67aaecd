whittle_add_test_plugin(damage plugins/damage.cpp)
whittle_add_test_plugin(private-state ../sdk/contract/private-state.cpp)
target_compile_options(plugin-damage PRIVATE -g)
target_compile_options(plugin-private-state PRIVATE -g)

whittle_add_test(members_test LIBRARIES whittle-test-shell NEEDS whittle whittle-worker)
whittle_add_test(reading_test LIBRARIES whittle-test-shell NEEDS whittle whittle-worker plugin-damage
                                                                 plugin-private-state)

# members_test compiles this itself. The target only gives the lint its flags.
add_library(libraries-sample OBJECT EXCLUDE_FROM_ALL plugins/libraries.cpp)
target_link_libraries(libraries-sample PRIVATE whittle-sdk Qt6::Core)
