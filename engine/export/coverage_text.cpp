#include "export/coverage_text.hpp"

#include "core/display/text.hpp"
#include "core/display/wording.hpp"

namespace whittle::engine {
namespace {

std::string bareCount(std::uint64_t count)
{
    const std::string text = counted(count, "x");
    return text.substr(0, text.find(' '));
}

std::string missedLinesOf(std::span<const FunctionCoverage> functions)
{
    std::vector<std::string> stretches;
    std::uint32_t first = 0;
    for (const FunctionCoverage& function : functions) {
        for (const LineCoverage& line : function.lines) {
            if (line.reached) {
                first = 0;
            } else if (first == 0) {
                first = line.line;
                stretches.push_back(std::to_string(first));
            } else {
                stretches.back() = std::to_string(first) + '-' + std::to_string(line.line);
            }
        }
    }
    return joined(stretches, ", ");
}

std::string shareOfCases(std::uint32_t part, std::uint32_t whole)
{
    if (part == 0)
        return "none of " + bareCount(whole);
    if (part == whole)
        return whole == 1 ? "the" : "all " + bareCount(whole);
    return bareCount(part) + " of " + bareCount(whole);
}

std::string lcovRecord(const FileCoverage& file)
{
    std::string declared;
    std::string called;
    std::string lines;
    std::size_t functionsReached = 0;
    std::set<std::string> names;
    for (const FunctionCoverage& function : file.functions) {
        // lcov takes a name up to a comma, and needs each to be unique in its file.
        const std::string first = std::to_string(function.lines.front().line);
        std::string name = printable(function.name);
        std::ranges::replace(name, ',', ' ');
        if (!names.insert(name).second)
            name += '@' + first;
        const bool reached = countLines(function).reached > 0;
        functionsReached += reached ? 1 : 0;
        declared.append("FN:").append(first).append(",").append(name).append("\n");
        called.append(reached ? "FNDA:1," : "FNDA:0,").append(name).append("\n");
        for (const LineCoverage& line : function.lines)
            lines += "DA:" + std::to_string(line.line) + (line.reached ? ",1\n" : ",0\n");
    }
    const LineCount count = countLines(file);
    const std::string path = file.file.find('\n') == std::string::npos ? file.file : printable(file.file);
    return "TN:\nSF:" + path + '\n' + declared + called + "FNF:" + std::to_string(file.functions.size()) +
           "\nFNH:" + std::to_string(functionsReached) + '\n' + lines + "LF:" + std::to_string(count.total) +
           "\nLH:" + std::to_string(count.reached) + "\nend_of_record\n";
}

} // namespace

std::string lineCountText(LineCount count)
{
    return bareCount(count.reached) + " of " + counted(count.total, "line") + " (" +
           std::to_string(count.reached * 100 / std::max<std::uint64_t>(count.total, 1)) + "%)";
}

std::string missedLinesText(const FileCoverage& file)
{
    return missedLinesOf(file.functions);
}

std::string missedLinesText(const FunctionCoverage& function)
{
    return missedLinesOf({&function, 1});
}

std::string guidanceText(const TestReport& test)
{
    const std::vector<ProgressPoint> progress = progressOf(test.parameters.corpus);
    if (progress.empty())
        return {};
    const ProgressPoint last = progress.back();
    return (test.parameters.guided ? counted(test.statistics.guidedRuns, "guided run") : "Searched blind") + "; " +
           counted(last.features, "feature") +
           (last.run == 0 ? ", all from the saved corpus" : ", the last on run " + bareCount(last.run));
}

std::string suspectPlaceText(const Suspect& suspect)
{
    return placeText({.file = suspect.file, .line = suspect.line}) +
           (suspect.lastLine > suspect.line ? '-' + std::to_string(suspect.lastLine) : "");
}

std::string evidenceText(const Suspect& suspect)
{
    if (suspect.ofFailing == 0)
        return {};
    constexpr std::array signs{"ran in ", "branched this way in ", "compared this way in "};
    return signs.at(static_cast<std::size_t>(suspect.sign)) + shareOfCases(suspect.failing, suspect.ofFailing) +
           (suspect.ofFailing == 1 ? " failing case and " : " failing cases and ") +
           shareOfCases(suspect.passing, suspect.ofPassing) + " passing";
}

std::vector<std::string> suspectLines(const Failure& failure)
{
    std::vector<std::string> lines;
    for (const Suspect& suspect : failure.suspects) {
        std::string& line = lines.emplace_back(suspectPlaceText(suspect));
        if (!suspect.function.empty())
            line += " in " + printable(suspect.function);
        if (suspect.ofFailing > 0)
            line += (suspect.step == 0 ? ", at the start: " : ", step " + std::to_string(suspect.step) + ": ") +
                    evidenceText(suspect);
    }
    return lines;
}

std::string lcovText(const Report& report)
{
    CodeCoverage all;
    for (const TestReport& test : report.tests)
        merge(all, test.code, 0);
    std::string text;
    for (const FileCoverage& file : all)
        text += lcovRecord(file);
    return text;
}

} // namespace whittle::engine
