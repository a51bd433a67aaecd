#include "app/explorer/source/source_finder.hpp"

#include "core/stack.hpp"
#include "process/debug_sources.hpp"
#include "process/linkage.hpp"

#include <algorithm>
#include <array>

namespace whittle::explorer {

namespace fs = std::filesystem;

namespace {

bool isInstalled(const fs::path& file)
{
    const std::string path = file.lexically_normal();
    return std::ranges::any_of(std::array{"/usr/include/", "/usr/lib", "/lib/", "/lib64/"},
                               [&](const char* folder) { return path.starts_with(folder); });
}

/// Returns true for the headers of the SDK, the compiler and the system, which nearly every plugin includes.
bool isCommonHeader(const fs::path& file)
{
    const fs::path normal = file.lexically_normal();
    const fs::path folder = normal.parent_path().filename();
    const bool ofSystem = normal.native().starts_with("/usr/lib") || folder == "include" || folder == "sys" ||
                          folder == "linux" || folder == "asm-generic";
    return engine::isSupportHeader(normal.native()) || (isInstalled(normal) && ofSystem);
}

fs::path absoluteOrSame(const fs::path& path)
{
    std::error_code error;
    const fs::path absolute = fs::absolute(path, error);
    return error ? path : absolute;
}

/// Returns the paths that `name` may have had when it was compiled, the likeliest first.
std::vector<fs::path> originalPaths(const Build& build, const fs::path& name)
{
    if (name.is_absolute())
        return {name};
    const fs::path pluginFolder = absoluteOrSame(build.plugin).parent_path();
    std::vector<fs::path> paths;
    for (const fs::path& folder : build.folders)
        if (build.files.contains(folder / name))
            paths.push_back(pluginFolder / folder / name);
    // A sentence names a file without its folder.
    for (const auto& [file, binary] : build.files)
        if (!name.has_parent_path() && file.filename() == name)
            paths.push_back(pluginFolder / file);
    for (const fs::path& folder : build.folders)
        paths.push_back(pluginFolder / folder / name);
    if (!build.plugin.empty())
        paths.push_back(pluginFolder / name);
    paths.push_back(absoluteOrSame(name));
    return paths;
}

std::optional<fs::path> movedPath(const fs::path& path, const MovedFolder& move)
{
    const fs::path rest = path.lexically_normal().lexically_relative(move.from);
    if (rest.empty() || *rest.begin() == "..")
        return std::nullopt;
    return rest == "." ? move.to : move.to / rest;
}

} // namespace

Build readBuild(const fs::path& plugin, Libraries libraries)
{
    Build build{.plugin = plugin};
    std::vector<fs::path> binaries{plugin};
    if (libraries == Libraries::Include)
        std::ranges::remove_copy_if(engine::dependenciesOf(plugin), std::back_inserter(binaries), isInstalled);
    for (const fs::path& binary : binaries) {
        engine::DebugSources sources = engine::readDebugSources(binary);
        build.folders.merge(sources.folders);
        for (const fs::path& file : sources.files)
            if (!isCommonHeader(file))
                build.files.try_emplace(file, binary);
    }
    return build;
}

std::optional<SourceFinder::Found> SourceFinder::find(const fs::path& name) const
{
    for (const fs::path& original : originalPaths(build, name)) {
        std::vector<fs::path> paths{original};
        // The latest move is tried first.
        for (const MovedFolder& move : moves)
            if (const std::optional<fs::path> moved = movedPath(original, move))
                paths.insert(paths.begin() + 1, *moved);
        for (const fs::path& path : paths) {
            std::error_code missing;
            fs::path real = fs::canonical(path, missing);
            const auto listed = build.files.find(original);
            if (!missing)
                return Found{.path = std::move(real),
                             .binary = listed == build.files.end() ? build.plugin : listed->second};
        }
    }
    return std::nullopt;
}

MovedFolder SourceFinder::moveFor(const fs::path& name, const fs::path& path) const
{
    MovedFolder move{.from = originalPaths(build, name).front().lexically_normal(), .to = path};
    while (move.from.has_filename() && move.from.filename() == move.to.filename())
        move = {.from = move.from.parent_path(), .to = move.to.parent_path()};
    return move;
}

std::vector<fs::path> SourceFinder::listFiles() const
{
    std::set<std::tuple<bool, fs::path, fs::path>> sorted;
    for (const auto& [file, binary] : build.files) {
        const std::optional<Found> found = find(file);
        sorted.emplace(isInstalled(file), file.filename(), found ? found->path : file);
    }
    std::vector<fs::path> paths;
    paths.reserve(sorted.size());
    for (const auto& [installed, name, path] : sorted)
        paths.push_back(path);
    return paths;
}

} // namespace whittle::explorer
