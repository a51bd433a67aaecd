#pragma once

#include "cli/console.hpp"
#include "cli/subcommand.hpp"

namespace whittle::cli {

/// Creates the folder of an output and checks that it can be written and is none of `inputs`, so that a long run
/// does not end in that mistake. An empty path is no output, and "-" is standard output.
void prepareOutput(const std::filesystem::path& file, const std::vector<std::filesystem::path>& inputs);
void writeOutput(const std::filesystem::path& file, std::string_view content);

/// The files that a report goes to.
struct Outputs {
    std::filesystem::path report;
    std::filesystem::path junit;

    /// --report and --junit.
    std::vector<Option> options(Occurs reportOccurs = Occurs::AtMostOnce);
    void prepare(const std::vector<std::filesystem::path>& inputs) const;
    /// Where the text for people goes: standard error when a file takes standard output.
    std::FILE* textStream() const;
    /// Prints the rest of the report, writes the files and gives the exit status.
    Exit deliver(const engine::Report& result, Console& console) const;
    /// As `deliver`, for a caller that has printed the results itself.
    Exit writeFiles(const engine::Report& result, Console& console) const;
};

/// With absolute paths, for a file that may be read from another folder.
engine::Subject absolute(const engine::Subject& subject);

/// The exit status once `write` has been tried. Its Error is printed, and costs neither the other outputs nor the news
/// of a failure.
Exit afterWriting(Exit exit, Console& console, const std::function<void()>& write);

} // namespace whittle::cli
