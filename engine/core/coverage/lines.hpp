#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace whittle::engine {

/// The first steps of a case of the corpus.
struct CorpusPrefix {
    std::uint32_t index = 0;
    std::uint32_t steps = 0;
    friend bool operator==(const CorpusPrefix&, const CorpusPrefix&) = default;
};

/// A line of source for which the compiler made code.
struct LineCoverage {
    std::uint32_t line = 0;
    bool reached = false;
    /// The commands whose call of the SUT ran it, as sorted positions in TestInfo::commands.
    std::vector<std::uint32_t> commands{};
    /// The shortest known case that runs it.
    std::optional<CorpusPrefix> example{};
    friend bool operator==(const LineCoverage&, const LineCoverage&) = default;
};

/// All instances of a template count as one function. Its lines are in order, and there is at least one.
struct FunctionCoverage {
    std::string name;
    std::vector<LineCoverage> lines;
    friend bool operator==(const FunctionCoverage&, const FunctionCoverage&) = default;
};

/// Each line belongs to one function. The functions are in the order of their first lines.
struct FileCoverage {
    std::string file;
    std::vector<FunctionCoverage> functions;
    friend bool operator==(const FileCoverage&, const FileCoverage&) = default;
};

/// The files are in the order of their paths.
using CodeCoverage = std::vector<FileCoverage>;

struct LineCount {
    std::uint64_t reached = 0;
    std::uint64_t total = 0;
};

LineCount countLines(const FunctionCoverage& function);
LineCount countLines(const FileCoverage& file);
LineCount countLines(const CodeCoverage& coverage);

/// Adds what is known of the same line from elsewhere.
void merge(LineCoverage& total, const LineCoverage& part);
/// Adds `part`, whose corpus follows `casesBefore` cases of the total's.
void merge(CodeCoverage& total, const CodeCoverage& part, std::size_t casesBefore);

/// The lines of one file that a step ran, in order.
struct LinesRun {
    std::string file;
    std::vector<std::uint32_t> lines;
    friend bool operator==(const LinesRun&, const LinesRun&) = default;
};

/// A line whose running goes with a failure, among cases that resemble the shrunk one.
struct Suspect {
    /// What went with failing: running the line at all, one way out of it, or one outcome of its comparison.
    enum class Sign : std::uint8_t { Ran, Branched, Compared };

    std::string file;
    std::uint32_t line = 0;
    /// The last of the following lines that always ran together with it, or else `line`.
    std::uint32_t lastLine = 0;
    std::string function;
    /// The last step of the shrunk case that showed the sign. Number 0 is the start.
    std::uint32_t step = 0;
    Sign sign = Sign::Ran;
    /// The sign showed in `failing` of the `ofFailing` cases that failed, and likewise for those that passed.
    std::uint32_t failing = 0;
    std::uint32_t ofFailing = 0;
    std::uint32_t passing = 0;
    std::uint32_t ofPassing = 0;
    friend bool operator==(const Suspect&, const Suspect&) = default;
};

} // namespace whittle::engine
