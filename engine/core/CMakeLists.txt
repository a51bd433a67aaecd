target_sources(whittle-engine PRIVATE choice.cpp comparison.cpp coverage.cpp fault.cpp tape.cpp text.cpp trace.cpp value.cpp wording.cpp)
