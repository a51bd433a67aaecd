#include "campaign/coverage/reached_lines.hpp"

#include "process/code_map.hpp"

namespace whittle::engine {
namespace {

struct NamedLine {
    std::string_view function;
    LineCoverage coverage;
};
using LinesByFile = std::map<std::string_view, std::map<std::uint32_t, NamedLine>>;

std::unordered_map<Site, LineCoverage> reachedBlocks(const Corpus& corpus)
{
    std::unordered_map<Site, LineCoverage> blocks;
    for (std::uint32_t index = 0; index < corpus.cases.size(); ++index) {
        const KeptCase& kept = *corpus.cases[index];
        for (const Feature& feature : kept.features) {
            if (feature.kind != Feature::Kind::Line)
                continue;
            LineCoverage block{.reached = true};
            if (feature.value > 0)
                block.commands = {feature.value - 1};
            if (!kept.tape.empty())
                block.example = {.index = index, .steps = feature.step};
            merge(blocks[feature.site], block);
        }
    }
    return blocks;
}

void addLinesOfTrace(LinesByFile& files, const Trace& trace)
{
    for (const Frame& frame : trace.frames)
        for (const LinesRun& ran : frame.ran)
            for (const std::uint32_t line : ran.lines)
                if (const auto file = files.find(ran.file); file != files.end() && file->second.contains(line))
                    file->second[line].coverage.reached = true;
}

bool isUnderAny(const std::filesystem::path& file, const std::vector<std::filesystem::path>& roots)
{
    const auto isUnder = [&](const std::filesystem::path& root) {
        std::error_code ignored;
        const std::filesystem::path relative = std::filesystem::relative(file, root, ignored);
        return !relative.empty() && *relative.begin() != "..";
    };
    return roots.empty() || std::ranges::any_of(roots, isUnder);
}

/// Overloads and lambdas share their names, so a function is a stretch of lines with one name.
FileCoverage groupByFunction(std::string_view file, std::map<std::uint32_t, NamedLine>& lines)
{
    FileCoverage grouped{.file = std::string(file), .functions = {}};
    for (auto& [number, line] : lines) {
        if (grouped.functions.empty() || grouped.functions.back().name != line.function)
            grouped.functions.push_back({.name = std::string(line.function), .lines = {}});
        grouped.functions.back().lines.push_back(std::move(line.coverage));
    }
    return grouped;
}

} // namespace

void countReachedLines(TestReport& test, const Settings& settings)
{
    const auto maps = codeMapsOf(test.test);
    const std::unordered_map<Site, LineCoverage> reached = reachedBlocks(test.parameters.corpus);
    LinesByFile files;
    for (std::size_t module = 0; module < maps.size(); ++module) {
        for (const auto& [offset, lines] : maps[module]->blocks) {
            const auto block = reached.find(siteAt(module, offset));
            for (const CodeMap::Line& line : lines) {
                const CodeMap::Function& function = maps[module]->functions[line.function];
                NamedLine& named = files[function.file][line.line];
                named.coverage.line = line.line;
                // A line that holds several functions goes to one of them, whatever the order of the blocks.
                if (named.function.empty() || function.name < named.function)
                    named.function = function.name;
                if (block != reached.end())
                    merge(named.coverage, block->second);
            }
        }
    }
    for (const Failure& failure : test.failures) {
        addLinesOfTrace(files, failure.original);
        addLinesOfTrace(files, failure.shrunk);
    }

    test.code.clear();
    for (auto& [file, lines] : files)
        if (isUnderAny(file, settings.linesUnder))
            test.code.push_back(groupByFunction(file, lines));
}

void warnOfMissingCoverage(TestReport& test, const Settings& settings)
{
    if (test.statistics.runs == 0)
        return;
    bool isUnread = false;
    for (const auto& map : codeMapsOf(test.test)) {
        if (!map->problem.empty())
            test.warnings.push_back("Lines were not counted: " + map->problem + '.');
        isUnread |= !map->problem.empty();
    }
    if (!test.test.instrumented.empty() && test.code.empty() && !isUnread)
        test.warnings.emplace_back(settings.linesUnder.empty()
                                       ? "Whittle's hooks are linked, but none of your code calls them. Give the flags "
                                         "of 'whittle flags coverage' to the compiler too."
                                       : "No instrumented line lies under the paths that were named.");
    if (settings.corpusDirectory && !test.parameters.guided)
        test.warnings.emplace_back("The corpus was not used, because the search was blind. Guidance needs one thread, "
                                   "and a build with $(whittle flags coverage), or explore or maximize in the test.");
}

} // namespace whittle::engine
