whittle_add_test_plugin(longer-entry plugins/longer_entry.cpp)
whittle_add_test_plugin(shorter-entry plugins/shorter_entry.cpp)

whittle_add_test(abi_test NEEDS plugin-longer-entry plugin-shorter-entry)
