target_sources(whittle-engine PRIVATE
    choice.cpp
    comparison.cpp
    decimal.cpp
    failure_identity.cpp
    run_statistics.cpp
    tape.cpp
    text.cpp
    trace.cpp
    value.cpp
    violation.cpp
    wording.cpp)
