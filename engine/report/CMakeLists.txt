find_package(nlohmann_json 3.10 REQUIRED)

target_sources(whittle-engine PRIVATE
    account.cpp command.cpp disk.cpp json.cpp node.cpp read.cpp store.cpp tags.cpp terminal.cpp write.cpp)
# Header-only, so the installed engine does not depend on it.
get_target_property(includes nlohmann_json::nlohmann_json INTERFACE_INCLUDE_DIRECTORIES)
target_include_directories(whittle-engine SYSTEM PRIVATE ${includes})
