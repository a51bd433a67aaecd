#pragma once

#include <optional>
#include <string>
#include <sys/types.h>
#include <vector>

namespace whittle::engine {

/// Makes one of this process's descriptors appear in a child under another number.
struct Redirection {
    int ours = -1;
    int theirs = -1;
};

struct SpawnOptions {
    /// The program and its arguments. A program with no slash in its name is looked for on PATH.
    std::vector<std::string> words;
    /// Entries of the form NAME=value. If absent, the child gets this process's environment.
    std::optional<std::vector<std::string>> environment{};
    std::vector<Redirection> redirections{};
};

/// Starts a program with no shell and with empty standard input, and returns its process id. The program gets a
/// process group of its own, so the terminal's Ctrl-C does not reach it. Throws std::system_error if it cannot start.
pid_t spawn(SpawnOptions options);

/// Replaces this process with `program`. `words` starts with the name that the program sees as its own.
/// Throws Error if it cannot start.
[[noreturn]] void replaceProcess(const std::string& program, std::vector<std::string> words,
                                 std::vector<std::string> environment);

/// While it lives, the programs that this thread starts get the same addresses every time. That makes a memory bug
/// behave alike in each worker, and older sanitizers need it.
class FixedAddresses {
public:
    FixedAddresses();
    FixedAddresses(const FixedAddresses&) = delete;
    ~FixedAddresses();

private:
    unsigned long earlier_;
};

struct ProgramResult {
    bool succeeded = false;
    std::string output;
    std::string errors;
};

/// Runs a program from PATH to its end, with no shell and out of reach of Ctrl-C. Throws Error if it cannot start.
/// `environment` is as in SpawnOptions.
ProgramResult runProgram(std::vector<std::string> words, std::optional<std::vector<std::string>> environment = {});

} // namespace whittle::engine
