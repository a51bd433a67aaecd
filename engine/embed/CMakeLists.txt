target_sources(whittle-engine PRIVATE
    check.cpp
    results.cpp
    script.cpp)
