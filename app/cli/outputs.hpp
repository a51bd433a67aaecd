#pragma once

#include "cli/console.hpp"
#include "cli/subcommand.hpp"

namespace whittle::cli {

/// Creates the output's folder, and checks that the output can be written and is not one of `inputs`.
/// Call it before a long run, so that such a mistake is found early.
/// An empty path means no output, and "-" means standard output.
void prepareOutput(const std::filesystem::path& file, const std::vector<std::filesystem::path>& inputs);
void writeOutput(const std::filesystem::path& file, std::string_view content);

/// The files that a subcommand writes its report to. Call `prepare` before the run, and `deliver` after it.
struct Outputs {
    std::filesystem::path report;
    std::filesystem::path junit;
    std::filesystem::path lcov;

    /// Returns the options --report, --junit and --lcov.
    std::vector<Option> options(Occurs reportOccurs = Occurs::AtMostOnce);
    void prepare(const std::vector<std::filesystem::path>& inputs) const;
    /// Returns the stream for human-readable text, which is standard error if a file goes to standard output.
    std::FILE* textStream() const;
    /// Prints the rest of the report, writes the files and returns the exit status.
    Exit deliver(const engine::Report& result, Console& console) const;
    /// Works like `deliver`, for a caller that has printed the results itself.
    Exit writeFiles(const engine::Report& result, Console& console) const;
};

Option keepScratchOption(std::filesystem::path& parent);
/// If `parent` is not empty, keeps the scratch folder of the case under it, and prints where.
void keepScratch(const std::filesystem::path& parent, const engine::Campaign& campaign, const std::string& test,
                 const engine::Case& input, Console& console, const std::stop_token& stop);

/// Returns `subject` with absolute paths, for a file that may be read from another folder.
engine::Subject absolute(const engine::Subject& subject);

/// Calls `write` and returns the updated exit status.
/// An Error is printed and not rethrown, so that the other outputs are still written.
/// Exit::Failed is kept even then, so that a failure is never hidden.
Exit afterWriting(Exit exit, Console& console, const std::function<void()>& write);

} // namespace whittle::cli
