add_library(whittle-test-samples STATIC samples.cpp)
target_link_libraries(whittle-test-samples PUBLIC whittle-test-support)
target_compile_options(whittle-test-samples PRIVATE -O0)

whittle_add_test(files_test LIBRARIES whittle-test-samples LABELS asan)
whittle_add_test(documents_test LIBRARIES whittle-test-samples LABELS asan)
whittle_add_test(store_test LIBRARIES whittle-test-samples)
