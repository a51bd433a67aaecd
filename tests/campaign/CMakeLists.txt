whittle_add_test(pipeline_test NEEDS whittle-worker plugin-misbehaving)

whittle_add_test_plugin(many_tests plugins/many_tests.cpp)
whittle_add_test(many_tests_test NEEDS whittle-worker plugin-many_tests)
