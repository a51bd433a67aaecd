#include "core/coverage/lines.hpp"

#include <algorithm>
#include <map>

namespace whittle::engine {
namespace {

template <class Parts>
LineCount sumOfLines(const Parts& parts)
{
    LineCount sum;
    for (const auto& part : parts) {
        const LineCount count = countLines(part);
        sum.reached += count.reached;
        sum.total += count.total;
    }
    return sum;
}

void mergeFile(FileCoverage& total, const FileCoverage& part)
{
    std::map<std::uint32_t, LineCoverage*> known;
    for (FunctionCoverage& function : total.functions)
        for (LineCoverage& line : function.lines)
            known[line.line] = &line;

    std::vector<FunctionCoverage> added;
    for (const FunctionCoverage& function : part.functions) {
        FunctionCoverage rest{.name = function.name, .lines = {}};
        for (const LineCoverage& line : function.lines) {
            if (const auto same = known.find(line.line); same != known.end())
                merge(*same->second, line);
            else
                rest.lines.push_back(line);
        }
        if (!rest.lines.empty())
            added.push_back(std::move(rest));
    }
    total.functions.insert(total.functions.end(), added.begin(), added.end());
    std::ranges::sort(total.functions, {}, [](const FunctionCoverage& each) { return each.lines.front().line; });
}

} // namespace

LineCount countLines(const FunctionCoverage& function)
{
    return {.reached = static_cast<std::uint64_t>(std::ranges::count(function.lines, true, &LineCoverage::reached)),
            .total = function.lines.size()};
}

LineCount countLines(const FileCoverage& file)
{
    return sumOfLines(file.functions);
}

LineCount countLines(const CodeCoverage& coverage)
{
    return sumOfLines(coverage);
}

void merge(LineCoverage& total, const LineCoverage& part)
{
    total.reached |= part.reached;
    for (const std::uint32_t command : part.commands)
        if (const auto place = std::ranges::lower_bound(total.commands, command);
            place == total.commands.end() || *place != command)
            total.commands.insert(place, command);
    if (part.example && (!total.example || part.example->steps < total.example->steps))
        total.example = part.example;
}

void merge(CodeCoverage& total, const CodeCoverage& part, std::size_t casesBefore)
{
    for (FileCoverage file : part) {
        for (FunctionCoverage& function : file.functions)
            for (LineCoverage& line : function.lines)
                if (line.example)
                    line.example->index += static_cast<std::uint32_t>(casesBefore);
        const auto place = std::ranges::lower_bound(total, file.file, {}, &FileCoverage::file);
        if (place != total.end() && place->file == file.file)
            mergeFile(*place, file);
        else
            total.insert(place, std::move(file));
    }
}

} // namespace whittle::engine
