whittle_add_test(documents_test LIBRARIES whittle-test-samples LABELS asan)
whittle_add_test(state_comparison_test)
