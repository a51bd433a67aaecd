whittle_add_test(search_test LIBRARIES whittle-machines
                 NEEDS whittle-worker plugin-machines plugin-shapes example-stack example-files LABELS asan)
