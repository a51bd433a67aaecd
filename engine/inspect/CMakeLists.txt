set(entries "")
foreach(name __init__ layout memory modules planner pointers printers qt_types scalars server std_containers std_types
             structs values walk)
    set(script ${CMAKE_CURRENT_SOURCE_DIR}/whittle_inspect/${name}.py)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${script})
    file(READ ${script} content)
    string(APPEND entries "{\"${name}.py\", R\"whittle(${content})whittle\"},\n")
endforeach()
configure_file(gdb_scripts.cpp.in gdb_scripts.cpp @ONLY)

target_sources(whittle-engine-cold PRIVATE
    gdb_process.cpp
    inspector.cpp
    loaded_modules.cpp
    memory_server.cpp
    ${CMAKE_CURRENT_BINARY_DIR}/gdb_scripts.cpp)
