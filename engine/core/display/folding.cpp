#include "core/display/folding.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

constexpr std::size_t mostFoldRows = 100;
constexpr std::size_t longestUnfolded = 16;
constexpr std::size_t shortestFold = 6;
constexpr std::size_t leadingEntries = 3;

std::size_t equalRunAt(std::span<const FoldEntry> entries, std::size_t first)
{
    std::size_t end = first + 1;
    while (end < entries.size() && entries[end].repeats && entries[end].marked == entries[first].marked)
        ++end;
    return end - first;
}

std::size_t unmarkedRunAt(std::span<const FoldEntry> entries, std::size_t first)
{
    const auto needsRow = [&](std::size_t i) {
        return i < leadingEntries || entries[i - 1].marked || entries[i].marked ||
               (i + 1 < entries.size() && entries[i + 1].marked);
    };
    std::size_t end = first;
    // A long run of one value is worth a row of its own.
    while (end < entries.size() && !needsRow(end) && equalRunAt(entries, end) < mostFoldRows)
        ++end;
    return end - first;
}

} // namespace

std::vector<Stretch> foldEntries(std::span<const FoldEntry> entries)
{
    if (entries.size() <= longestUnfolded)
        return unfold({Stretch::Kind::Mixed, 0, entries.size()});
    std::vector<Stretch> rows;
    for (std::size_t next = 0; next < entries.size(); next += rows.back().count) {
        const std::size_t left = entries.size() - next;
        const std::size_t equal = equalRunAt(entries, next);
        const std::size_t unmarked = unmarkedRunAt(entries, next);
        if (rows.size() >= mostFoldRows && left >= shortestFold)
            rows.push_back({Stretch::Kind::Mixed, next, left});
        else if (equal >= shortestFold && equal >= unmarked)
            rows.push_back({Stretch::Kind::Equal, next, equal});
        else if (unmarked >= shortestFold)
            rows.push_back({Stretch::Kind::Unmarked, next, unmarked});
        else
            rows.push_back({Stretch::Kind::Single, next, 1});
    }
    return rows;
}

std::vector<Stretch> unfold(const Stretch& fold)
{
    std::size_t size = 1;
    while (size * mostFoldRows < fold.count)
        size *= mostFoldRows;
    std::vector<Stretch> rows;
    for (std::size_t done = 0; done < fold.count; done += size) {
        const std::size_t count = std::min(size, fold.count - done);
        rows.push_back({count == 1 ? Stretch::Kind::Single : fold.kind, fold.first + done, count});
    }
    return rows;
}

} // namespace whittle::engine
