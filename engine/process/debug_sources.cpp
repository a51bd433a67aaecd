#include "process/debug_sources.hpp"

#include "core/error.hpp"
#include "process/subprocess.hpp"

#include <map>
#include <sstream>

namespace whittle::engine {

namespace {

std::istringstream readelf(const std::filesystem::path& binary, const std::vector<std::string>& options)
{
    std::vector<std::string> words{"readelf", "--wide", "--debug-dump=no-follow-links"};
    words.insert(words.end(), options.begin(), options.end());
    words.push_back(std::filesystem::absolute(binary));
    try {
        return std::istringstream(runProgram(std::move(words), std::vector<std::string>{"LC_ALL=C"}).output);
    } catch (const Error&) {
        return {}; // readelf is not installed.
    }
}

/// Removes the notes that readelf puts before a value, as in "(strp) (offset: 0x24): /home".
std::string withoutForm(std::string value)
{
    value.erase(0, value.find_first_not_of(' '));
    if (!value.starts_with('('))
        return value;
    if (const std::size_t end = value.find("): "); end != std::string::npos)
        return value.substr(end + 3);
    return value.substr(std::min(value.find(')'), value.size() - 1) + 1).erase(0, 1);
}

std::uint64_t numberIn(const std::string& value)
{
    return std::strtoull(withoutForm(value).c_str(), nullptr, 0);
}

/// Maps the offset of each line table to the folder in which its unit was compiled.
std::map<std::uint64_t, std::filesystem::path> compilationFolders(const std::filesystem::path& binary)
{
    std::map<std::uint64_t, std::filesystem::path> folders;
    std::optional<std::uint64_t> table;
    std::string folder;
    std::istringstream lines = readelf(binary, {"--debug-dump=info", "--dwarf-depth=1"});
    for (std::string line; std::getline(lines, line);) {
        const std::size_t colon = line.find(':');
        const std::string_view key = std::string_view(line).substr(0, colon);
        if (key.find("Compilation Unit @") != std::string_view::npos) {
            table.reset();
            folder.clear();
        } else if (key.find("DW_AT_comp_dir") != std::string_view::npos) {
            folder = withoutForm(line.substr(colon + 1));
        } else if (key.find("DW_AT_stmt_list") != std::string_view::npos) {
            table = numberIn(line.substr(colon + 1));
        }
        if (table && !folder.empty())
            folders[*table] = folder;
    }
    return folders;
}

/// Returns the cells of a row of a table of folders or files. The note of a cell's form may be a cell of its own.
std::vector<std::string> tableCells(const std::string& row)
{
    std::vector<std::string> cells;
    std::istringstream stream(row);
    for (std::string cell; std::getline(stream, cell, '\t');)
        if (!cell.starts_with('(') || cell.find(' ') != std::string::npos)
            cells.push_back(cell);
    return cells;
}

} // namespace

DebugSources readDebugSources(const std::filesystem::path& binary)
{
    enum class Table : std::uint8_t { None, Folders, Files };
    DebugSources sources;
    if (std::error_code ignored; !std::filesystem::is_regular_file(binary, ignored))
        return sources;
    std::map<std::uint64_t, std::filesystem::path> units = compilationFolders(binary);
    if (units.empty())
        return sources;
    for (const auto& [offset, folder] : units)
        sources.folders.insert(folder);

    Table table = Table::None;
    std::filesystem::path unitFolder;
    std::map<std::uint64_t, std::filesystem::path> folders;
    std::istringstream lines = readelf(binary, {"--debug-dump=rawline"});
    for (std::string line; std::getline(lines, line);) {
        if (line.starts_with("  Offset:")) {
            unitFolder = units[numberIn(line.substr(line.find(':') + 1))];
            folders = {{0, unitFolder}};
        } else if (line.starts_with(" The Directory Table")) {
            table = Table::Folders;
        } else if (line.starts_with(" The File Name Table")) {
            table = Table::Files;
        } else if (line.empty()) {
            table = Table::None;
        } else if (table != Table::None && !line.starts_with("  Entry")) {
            const std::vector<std::string> cells = tableCells(line);
            if (table == Table::Folders && cells.size() >= 2)
                folders.try_emplace(numberIn(cells[0]), unitFolder / withoutForm(cells.back()));
            else if (table == Table::Files && cells.size() >= 3 && !cells.back().ends_with('>')) // As in "<built-in>".
                sources.files.insert(folders[numberIn(cells[1])] / withoutForm(cells.back()));
        }
    }
    return sources;
}

} // namespace whittle::engine
