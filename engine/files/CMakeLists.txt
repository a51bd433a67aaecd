find_package(nlohmann_json 3.10 REQUIRED)

target_sources(whittle-engine-cold PRIVATE
    convert.cpp
    disk.cpp
    document_reader.cpp
    document_writer.cpp
    json_node.cpp
    json_parse.cpp
    json_print.cpp
    json_tags.cpp
    merge.cpp
    saved_failures.cpp)
# Header-only, so the installed engine does not depend on it.
get_target_property(includes nlohmann_json::nlohmann_json INTERFACE_INCLUDE_DIRECTORIES)
target_include_directories(whittle-engine-cold SYSTEM PRIVATE ${includes})
