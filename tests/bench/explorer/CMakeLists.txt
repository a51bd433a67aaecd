whittle_add_driven_program(bench-explorer explorer.cpp large_states.cpp reading.cpp)
add_dependencies(bench-explorer plugin-damage plugin-private-state)
