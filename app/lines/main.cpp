// whittle-lines MODULE HOOK prints the lines of source that each instrumented block of a module holds.
// HOOK is the offset of the function that each block calls. A block is named by the address just after that call.
//
// For each function it prints three texts, each ended by a zero byte: the file, the name, and a list of numbers.
// The numbers come in fours: a block, the place of the line among those of the block, the line, and 1 if a function
// begins with it or else 0.
#include "hook_calls.hpp"
#include "source_rows.hpp"

#include <algorithm>
#include <dwarf.h>
#include <fcntl.h>
#include <filesystem>
#include <iostream>
#include <map>
#include <set>
#include <span>

namespace whittle::lines {
namespace {

/// The numbers of each function, by its file and name.
using Listing = std::map<std::pair<std::string, std::string>, std::string>;

class BlockLister {
public:
    explicit BlockLister(std::vector<std::uint64_t> calls) : calls_(std::move(calls)) {}

    void add(const UnitRows& unit)
    {
        for (const UnitRows::Stretch& stretch : unit.stretches)
            if (!stretch.rows.empty() && listed_.insert(stretch.rows.front().address).second)
                addStretch(unit, stretch);
    }

    Listing listing;

private:
    /// A row belongs to the block whose call of the hook it covers, or else to the block before.
    /// The rows before a function's first call of the hook belong to that one.
    void addStretch(const UnitRows& unit, const UnitRows::Stretch& stretch)
    {
        const std::vector<SourceRow>& rows = stretch.rows;
        const std::span<const std::uint64_t> calls(std::ranges::upper_bound(calls_, rows.front().address),
                                                   std::ranges::upper_bound(calls_, stretch.end));
        for (std::size_t i = 0; i < rows.size() && !calls.empty(); ++i) {
            const SourceRow& row = rows[i];
            const auto later = std::ranges::upper_bound(rows, row.address, {}, &SourceRow::address);
            const std::uint64_t end = later == rows.end() ? stretch.end : later->address;
            auto call = std::ranges::upper_bound(calls, row.address);
            if (call != calls.begin() && (call == calls.end() || *call > end))
                --call;
            // g++ gives an empty branch, such as `default: break;`, a lone nop and no hook. Nothing tells if it ran.
            if (!row.startsStatement || row.line <= 0 || (i > 0 && end == row.address + 1))
                continue;
            do {
                addLine(unit, row, *call, i == 0);
                ++call;
            } while (call != calls.end() && *call <= end);
        }
    }

    void addLine(const UnitRows& unit, const SourceRow& row, std::uint64_t block, bool isEntry)
    {
        if (block != block_)
            linesOfBlock_.clear();
        block_ = block;
        if (!linesOfBlock_.emplace(row.file, row.line).second)
            return;
        const auto [path, isNew] = paths_.try_emplace(row.file);
        if (isNew)
            path->second = (std::filesystem::path(unit.folder) / row.file).lexically_normal();
        listing[{path->second, unit.functions.at(row.function)}] +=
            std::to_string(block) + ' ' + std::to_string(linesOfBlock_.size() - 1) + ' ' + std::to_string(row.line) +
            (isEntry ? " 1 " : " 0 ");
    }

    std::vector<std::uint64_t> calls_;
    /// Several units may describe the one copy of an inline function.
    std::set<std::uint64_t> listed_;
    std::map<const char*, std::string> paths_;
    std::uint64_t block_ = 0;
    std::set<std::pair<const char*, int>> linesOfBlock_;
};

Listing listModule(const char* module, std::uint64_t hook)
{
    Dwarf* dwarf = dwarf_begin(open(module, O_RDONLY), DWARF_C_READ);
    if (!dwarf)
        throw std::runtime_error("it has no debug information. Build it with -g, and do not strip it");
    BlockLister lister(findHookCalls(dwarf_getelf(dwarf), hook));
    Dwarf_Die unit{};
    Dwarf_Die split{};
    std::uint8_t type = 0;
    for (Dwarf_CU* at = nullptr; dwarf_get_units(dwarf, at, &at, nullptr, &type, &unit, &split) == 0;)
        lister.add(readRows(type == DW_UT_skeleton && split.addr ? split : unit));
    dwarf_end(dwarf);
    return std::move(lister.listing);
}

} // namespace
} // namespace whittle::lines

int main(int argc, char** argv)
{
    try {
        if (argc != 3)
            throw std::runtime_error("whittle-lines is for Whittle's own use");
        for (const auto& [function, numbers] : whittle::lines::listModule(argv[1], std::stoull(argv[2])))
            std::cout << function.first << '\0' << function.second << '\0' << numbers << '\0';
        return 0;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
