whittle_add_test(files_test LIBRARIES whittle-test-samples LABELS asan)
whittle_add_test(saved_failures_test LIBRARIES whittle-test-samples)
