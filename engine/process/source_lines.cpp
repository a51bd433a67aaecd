#include "process/source_lines.hpp"

#include <filesystem>
#include <fstream>

namespace whittle::engine {

std::string SourceLines::at(const Place& place)
{
    const auto [file, isNew] = files_.try_emplace(place.file);
    if (std::error_code missing; isNew && std::filesystem::is_regular_file(place.file, missing)) {
        std::ifstream in(place.file);
        for (std::string line; std::getline(in, line);)
            file->second.push_back(line);
    }
    if (place.line == 0 || place.line > file->second.size())
        return {};
    std::string code = file->second[place.line - 1];
    code.erase(0, code.find_first_not_of(" \t"));
    code.erase(code.find_last_not_of(" \t\r") + 1);
    return code;
}

} // namespace whittle::engine
