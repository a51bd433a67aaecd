whittle_add_test(shrink_test LABELS asan)
