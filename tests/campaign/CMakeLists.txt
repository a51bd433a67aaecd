whittle_add_test(pipeline_test NEEDS whittle-worker plugin-misbehaving)

whittle_add_test_plugin(many_tests plugins/many_tests.cpp)
whittle_add_test(many_tests_test NEEDS whittle-worker plugin-many_tests)

# Optimised code with no debug information is the hardest in which to tell two failures apart.
whittle_add_test_plugin(diagnoses plugins/diagnoses.cpp)
target_compile_options(plugin-diagnoses PRIVATE -O2)
whittle_add_test_plugin(diagnoses-debug plugins/diagnoses.cpp)
target_compile_options(plugin-diagnoses-debug PRIVATE -g1)
whittle_add_test(identity_test NEEDS whittle-worker plugin-diagnoses plugin-diagnoses-debug)
whittle_add_test(diagnosis_test NEEDS whittle-worker plugin-misbehaving plugin-diagnoses)
whittle_add_test(earlier_search_test NEEDS whittle-worker example-stack example-stack-fixed)
whittle_add_test(hints_test)
