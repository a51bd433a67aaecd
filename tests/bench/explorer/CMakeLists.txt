whittle_add_driven_program(bench-explorer explorer.cpp)
