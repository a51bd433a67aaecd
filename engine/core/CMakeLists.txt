target_sources(whittle-engine PRIVATE coverage.cpp fault.cpp text.cpp trace.cpp value.cpp wording.cpp)
