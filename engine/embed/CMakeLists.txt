target_sources(whittle-engine-cold PRIVATE
    check.cpp
    results.cpp
    script.cpp)
