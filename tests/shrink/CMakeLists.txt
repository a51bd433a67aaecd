whittle_add_test(shrink_test LABELS asan)
whittle_add_test_plugin(values plugins/values.cpp)
whittle_add_test(values_test NEEDS whittle-worker plugin-values)
