whittle_add_test(pipeline_test NEEDS whittle-worker plugin-misbehaving)
