#include "inspect/loaded_modules.hpp"

#include <fstream>
#include <set>
#include <sstream>

namespace whittle::engine {

std::vector<LoadedModule> loadedModules(int process)
{
    std::vector<LoadedModule> modules;
    std::set<std::filesystem::path> withCode;
    std::ifstream maps("/proc/" + std::to_string(process) + "/maps");
    for (std::string line; std::getline(maps, line);) {
        std::istringstream fields(line);
        std::uint64_t start = 0;
        std::uint64_t end = 0;
        std::uint64_t offset = 0;
        char dash = 0;
        std::string permissions;
        fields >> std::hex >> start >> dash >> end >> permissions >> offset;
        const std::size_t slash = line.find('/');
        if (!fields || slash == std::string::npos)
            continue;
        const std::filesystem::path file = line.substr(slash);
        if (permissions.find('x') != std::string::npos)
            withCode.insert(file);
        std::error_code error;
        if (!modules.empty() && modules.back().file == file)
            modules.back().end = end;
        else if (offset == 0)
            modules.push_back({file, std::filesystem::last_write_time(file, error), start, end});
    }
    std::erase_if(modules, [&](const LoadedModule& module) { return !withCode.contains(module.file); });
    return modules;
}

} // namespace whittle::engine
