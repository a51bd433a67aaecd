#include "process/helper_files.hpp"

#include <cstdlib>
#include <sstream>
#include <unistd.h>

namespace whittle::engine {
namespace {

std::filesystem::path findHelperBeside(const std::filesystem::path& program, const std::string& name)
{
    std::error_code problem;
    const std::filesystem::path folder = std::filesystem::canonical(program, problem).parent_path();
    for (const std::filesystem::path& file : {folder / name, folder / "../libexec/whittle" / name})
        if (!problem && access(file.c_str(), R_OK) == 0)
            return file.lexically_normal();
    return {};
}

} // namespace

std::filesystem::path findHelperFile(const std::string& name)
{
    const char* worker = std::getenv("WHITTLE_WORKER");
    if (worker && name == "whittle-worker")
        return worker;
    return findHelperBeside(worker ? worker : "/proc/self/exe", name);
}

std::filesystem::path findInstalledFile(const std::string& name)
{
    std::filesystem::path found = findHelperFile(name);
    const char* variable = std::getenv("PATH");
    std::istringstream folders(variable ? variable : "");
    for (std::string folder; found.empty() && std::getline(folders, folder, ':');)
        if (folder.starts_with('/'))
            found = findHelperBeside(folder + "/whittle", name);
    return found;
}

} // namespace whittle::engine
