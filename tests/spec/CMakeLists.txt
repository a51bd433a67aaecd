add_library(whittle-spec-workspace STATIC workspace.cpp)
target_link_libraries(whittle-spec-workspace PUBLIC whittle-test-support whittle-spec)
target_compile_options(whittle-spec-workspace PRIVATE -O0)

whittle_add_test(spec_reading_test LIBRARIES whittle-spec-workspace)
whittle_add_test(spec_bindings_test LIBRARIES whittle-spec-workspace)
whittle_add_test(spec_keys_test LIBRARIES whittle-spec-workspace NEEDS whittle)
whittle_add_test(spec_yaml_test LIBRARIES whittle-spec-workspace)
whittle_add_test(spec_fuzz_test LIBRARIES whittle-spec-workspace NEEDS example-playlist-fixed LABELS asan)

whittle_add_test_plugin(workshop plugins/workshop.cpp)
whittle_add_test(spec_running_test LIBRARIES whittle-spec-workspace
    NEEDS whittle plugin-workshop example-playlist example-playlist-fixed example-cart example-cart-fixed)
whittle_add_test(spec_generating_test LIBRARIES whittle-spec-workspace NEEDS whittle plugin-workshop LABELS slow)
