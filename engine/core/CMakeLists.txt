target_sources(whittle-engine PRIVATE
    choice.cpp
    decimal.cpp
    display/comparison.cpp
    display/entry_path.cpp
    display/stack_text.cpp
    display/text.cpp
    display/wording.cpp
    failure_identity.cpp
    run_statistics.cpp
    stack.cpp
    tape.cpp
    trace.cpp
    value.cpp
    violation.cpp)
