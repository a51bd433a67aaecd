target_sources(whittle-engine PRIVATE
    choice.cpp
    comparison.cpp
    run_statistics.cpp
    tape.cpp
    text.cpp
    trace.cpp
    value.cpp
    violation.cpp
    wording.cpp)
