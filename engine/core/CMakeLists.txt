target_sources(whittle-engine PRIVATE choice.cpp coverage.cpp fault.cpp tape.cpp text.cpp trace.cpp value.cpp wording.cpp)
