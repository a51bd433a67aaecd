target_sources(whittle-engine PRIVATE
    crash_handler.cpp
    crash_note.cpp
    exit_diagnosis.cpp
    guard.cpp
    sanitizers.cpp
    subprocess.cpp
    symbols.cpp)
