find_package(nlohmann_json 3.10 REQUIRED)

target_sources(whittle-engine PRIVATE
    account.cpp command.cpp convert.cpp disk.cpp export.cpp html.cpp html_charts.cpp html_state.cpp json_parse.cpp json_print.cpp
    junit.cpp literals.cpp markdown.cpp markup.cpp merge.cpp node.cpp observations.cpp read.cpp script_code.cpp
    standalone.cpp store.cpp tags.cpp terminal.cpp write.cpp)
# Header-only, so the installed engine does not depend on it.
get_target_property(includes nlohmann_json::nlohmann_json INTERFACE_INCLUDE_DIRECTORIES)
target_include_directories(whittle-engine SYSTEM PRIVATE ${includes})
