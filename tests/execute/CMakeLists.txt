whittle_add_test_plugin(longer-entry plugins/longer_entry.cpp)
whittle_add_test_plugin(shorter-entry plugins/shorter_entry.cpp)

whittle_add_test(abi_test NEEDS plugin-longer-entry plugin-shorter-entry)

add_library(checking-library SHARED plugins/checking_library.cpp)
target_link_libraries(checking-library PRIVATE whittle-sdk)
target_compile_options(checking-library PRIVATE -O0)
set_target_properties(checking-library PROPERTIES CXX_VISIBILITY_PRESET hidden)
whittle_add_test_plugin(lost-checks plugins/lost_checks.cpp)
target_link_libraries(plugin-lost-checks PRIVATE checking-library)
whittle_add_test(lost_checks_test NEEDS whittle-worker plugin-lost-checks)
