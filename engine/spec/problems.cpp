#include "spec/problems.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"

#include <algorithm>
#include <array>
#include <cctype>

namespace whittle::engine::spec {

namespace {

constexpr std::size_t longestCompared = 48;
/// Limits the search for suggestions, so that a file with thousands of names and errors is still checked quickly.
constexpr std::size_t comparisonBudget = 1'000'000;

/// Counts the insertions, deletions, substitutions and swaps of neighbours between two names, ignoring case.
std::size_t editDistance(std::string_view from, std::string_view to)
{
    from = from.substr(0, longestCompared);
    to = to.substr(0, longestCompared);
    const auto same = [&](std::size_t i, std::size_t j) {
        return std::tolower(static_cast<unsigned char>(from[i - 1])) ==
               std::tolower(static_cast<unsigned char>(to[j - 1]));
    };
    // Only the last three rows of the table are needed, so they are reused in turn.
    std::array<std::array<std::size_t, longestCompared + 1>, 3> rows{};
    for (std::size_t i = 0; i <= from.size(); ++i) {
        auto& row = rows[i % 3];
        const auto& above = rows[(i + 2) % 3];
        for (std::size_t j = 0; j <= to.size(); ++j) {
            row[j] = i == 0 || j == 0 ? i + j
                                      : std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (same(i, j) ? 0 : 1)});
            if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j))
                row[j] = std::min(row[j], rows[(i + 1) % 3][j - 2] + 1);
        }
    }
    return rows[from.size() % 3][to.size()];
}

} // namespace

void Problems::error(Location at, std::string message)
{
    problems_.push_back({.file = {}, .at = at, .severity = Severity::Error, .message = std::move(message)});
}

void Problems::warn(Location at, std::string message)
{
    problems_.push_back({.file = {}, .at = at, .severity = Severity::Warning, .message = std::move(message)});
}

void Problems::warnWithoutPlugin(Location at, std::string message)
{
    problems_.push_back(
        {.file = {}, .at = at, .severity = Severity::Warning, .message = std::move(message), .needsPlugin = true});
}

void Problems::unknown(Location at, std::string_view what, std::string_view name, const Names& valid)
{
    error(at, "unknown " + std::string(what) + " " + quotedForMessage(name) + nearest(name, valid));
}

std::string Problems::nearest(std::string_view name, const Names& valid)
{
    comparisons_ += valid.size();
    if (valid.empty() || !stillSuggests())
        return {};
    const std::string* best = &valid.front();
    std::size_t least = SIZE_MAX;
    for (const std::string& candidate : valid) {
        const std::size_t distance = editDistance(name, candidate);
        if (distance < least) {
            least = distance;
            best = &candidate;
        }
    }
    return isNearMiss(name, *best) ? "; did you mean " + quotedForMessage(*best) + "?"
                                   : "; the nearest is " + quotedForMessage(*best);
}

bool Problems::stillSuggests() const
{
    return comparisons_ <= comparisonBudget;
}

std::vector<Problem> Problems::sorted() &&
{
    std::ranges::sort(problems_, {}, [](const Problem& p) { return std::tie(p.at.line, p.at.column, p.message); });
    problems_.erase(std::unique(problems_.begin(), problems_.end()), problems_.end());
    for (Problem& problem : problems_)
        problem.file = file_;
    return std::move(problems_);
}

bool isNearMiss(std::string_view name, std::string_view valid)
{
    return editDistance(name, valid) <= std::min<std::size_t>(2, std::max(name.size(), valid.size()) / 3);
}

std::string quotedForMessage(std::string_view text)
{
    constexpr std::size_t longest = 80;
    std::string_view rest = text;
    for (std::size_t count = 0; count < longest && !rest.empty(); ++count) {
        if (!takeUtf8(rest))
            rest.remove_prefix(1);
    }
    return inQuotes(text.substr(0, text.size() - rest.size())) + (rest.empty() ? "" : "...");
}

std::string problemText(const Problem& problem)
{
    return printable(problem.file.string()) + ":" + std::to_string(problem.at.line) + ":" +
           std::to_string(problem.at.column) + (problem.severity == Severity::Error ? ": error: " : ": warning: ") +
           problem.message;
}

std::size_t countOf(const std::vector<Problem>& problems, Severity severity)
{
    return static_cast<std::size_t>(std::ranges::count(problems, severity, &Problem::severity));
}

void throwIfErrors(const std::vector<Problem>& problems)
{
    Names lines;
    for (const Problem& problem : problems) {
        if (problem.severity == Severity::Error)
            lines.push_back(problemText(problem));
    }
    if (!lines.empty())
        throw Error("found " + counted(lines.size(), "error") + ":\n" + joined(lines, "\n"));
}

} // namespace whittle::engine::spec
