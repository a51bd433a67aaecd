#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

/// A subcommand is plain data. The parser, the help, the manual page and shell completion are built from it.
/// To add one, write its function in a file of its own and list it in main.cpp.
namespace whittle::cli {

enum class Exit : std::uint8_t { Passed = 0, Failed = 1, WrongInput = 2, Interrupted = 130 };

/// Parses and stores one word of the command line. Throws engine::Error if the word is not valid.
using Take = std::function<void(const std::string& word)>;

enum class Occurs : std::uint8_t { AtMostOnce, Once, AnyNumber, AtLeastOnce };

struct Option {
    /// The name is like "--seed" for an option, or like "PLUGIN" for an operand.
    std::string name;
    /// The help's placeholder for the value: "TEXT", "FILE", "DIR", or choices such as "cpp|html".
    /// It is empty for a flag or an operand.
    std::string value;
    std::string help;
    Take take;
    Occurs occurs = Occurs::AtMostOnce;
};

struct Subcommand {
    std::string name;
    std::string summary;
    std::vector<Option> options;
    /// This is called after the options are stored.
    /// If it throws engine::Error, that is printed and the exit status is WrongInput.
    std::function<Exit()> run;
};

Subcommand listSubcommand();
Subcommand flagsSubcommand();
/// `program` is how this program was called, for the commands that it prints.
Subcommand runSubcommand(const std::string& program);
Subcommand replaySubcommand();
Subcommand shrinkSubcommand(const std::string& program);
Subcommand exportSubcommand();
Subcommand mergeSubcommand(const std::string& program);
Subcommand validateSubcommand();
Subcommand verifySubcommand(const std::string& program);
Subcommand generateSubcommand();
Subcommand describeSubcommand(const std::vector<Subcommand>& all);

/// Parses the command line and runs the subcommand that it names.
Exit dispatch(const std::vector<Subcommand>& all, int argc, const char* const* argv);

/// Does all that the `whittle` program does, and returns its exit status.
int runCommandLine(int argc, char** argv);

} // namespace whittle::cli
