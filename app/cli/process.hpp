#pragma once

#include <string>
#include <vector>

namespace whittle::cli {

struct Finished {
    bool succeeded = false;
    std::string output;
    std::string errors;
};

/// Runs a program from PATH to its end, with no shell and out of reach of Ctrl-C. Throws Error if it cannot start.
Finished runProgram(std::vector<std::string> words);

} // namespace whittle::cli
