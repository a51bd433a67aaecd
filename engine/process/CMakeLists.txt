target_sources(whittle-engine-cold PRIVATE
    code_map.cpp
    crash_handler.cpp
    crash_note.cpp
    debug_sources.cpp
    exit_diagnosis.cpp
    guard.cpp
    helper_files.cpp
    interleaving_builder.cpp
    linkage.cpp
    output_buffer.cpp
    sanitizers.cpp
    source_lines.cpp
    subprocess.cpp
    symbols.cpp)
