whittle_add_test(search_test LIBRARIES whittle-machines
                 NEEDS whittle-worker plugin-machines plugin-shapes example-stack example-files LABELS asan)
whittle_add_test_plugin(ranges plugins/ranges.cpp)
whittle_add_test(ranges_test NEEDS whittle-worker plugin-ranges)

whittle_add_test_plugin(hinted plugins/hinted.cpp)
whittle_add_test(guided_test NEEDS whittle-worker plugin-guarded plugin-hinted example-robin-map)
