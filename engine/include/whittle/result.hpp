// What `.check()` and a script give back. Needs whittle::engine.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <map>
#include <string>
#include <vector>

namespace whittle {

class Result {
public:
    struct Step {
        std::string command;
        /// Each argument's name and value, as text.
        std::vector<std::pair<std::string, std::string>> arguments;
        /// The whole step, such as `push(text="AAAAA")`.
        std::string text;
    };

    struct Counts {
        std::uint64_t run = 0;
        std::uint64_t blocked = 0;
    };

    /// Returns false after a failure, and also if the test or script could not be run. `error` then says why.
    bool passed() const { return kind.empty() && error.empty(); }
    /// Returns true if a failure was found.
    bool failed() const { return !kind.empty(); }
    explicit operator bool() const { return passed(); }

    std::string error;
    std::string seed;
    std::uint64_t runs = 0;
    std::uint64_t commands = 0;
    std::map<std::string, Counts> coverage;
    /// The number of runs that had each label.
    std::map<std::string, std::uint64_t> labels;
    std::vector<std::string> warnings;

    /// The kind of the first failure, as in a report: "postcondition", "invariant" and so on. Empty if there is none.
    std::string kind;
    /// The command or invariant that failed.
    std::string where;
    std::string message;
    /// The failed check's place in the source, where that is known.
    std::string file;
    unsigned line = 0;
    /// The shrunk givens.
    std::vector<std::pair<std::string, std::string>> start;
    std::vector<Step> shrunk;
    std::vector<Step> original;

    /// The states at the end of the shrunk failure, of the script, or of the last run that passed.
    std::string finalModel;
    std::string finalSut;

    /// All of the above for a person to read, as operator<< prints it.
    std::string text;
};

std::ostream& operator<<(std::ostream& stream, const Result& result);

} // namespace whittle
