#pragma once

#include <string>
#include <vector>

namespace whittle::engine {

struct ProgramResult {
    bool succeeded = false;
    std::string output;
    std::string errors;
};

/// Runs a program from PATH to its end, with no shell and out of reach of Ctrl-C. Throws Error if it cannot start.
ProgramResult runProgram(std::vector<std::string> words);

/// As `argv` and `environ` are laid out.
std::vector<char*> pointersTo(std::vector<std::string>& strings);

} // namespace whittle::engine
