#include "spec/read/find_files.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"
#include "spec/problems.hpp"

#include <algorithm>

namespace whittle::engine::spec {

namespace fs = std::filesystem;

fs::path findUpward(fs::path folder, const fs::path& relative)
{
    std::error_code ignored;
    for (folder = fs::absolute(folder).lexically_normal();; folder = folder.parent_path()) {
        if (fs::exists(folder / relative, ignored))
            return folder / relative;
        if (!folder.has_relative_path())
            return {};
    }
}

fs::path findSpec(const std::string& name)
{
    std::error_code ignored;
    const fs::path given = name;
    const bool isFolder = fs::is_directory(given, ignored);
    if (isFolder && fs::exists(given / "spec.yaml", ignored))
        return given / "spec.yaml";
    const bool mayBeFeature =
        name.find('/') == std::string::npos && !name.ends_with(".yaml") && !name.ends_with(".yml");
    if (!mayBeFeature || (!isFolder && fs::exists(given, ignored)))
        return isFolder ? given / "spec.yaml" : given;

    Names matches;
    for (const auto& entry : fs::directory_iterator(findUpward(".", "specs"), ignored)) {
        const std::string folder = entry.path().filename().string();
        if (folder.find(name) != std::string::npos && fs::exists(entry.path() / "spec.yaml", ignored))
            matches.push_back(fs::proximate(entry.path() / "spec.yaml").string());
    }
    std::ranges::sort(matches);
    if (matches.empty())
        throw Error(quotedForMessage(name) + " is not a file, and nothing matches specs/*" + printable(name) +
                    "*/spec.yaml");
    if (matches.size() > 1)
        throw Error(quotedForMessage(name) +
                    " matches several specs; name one of them: " + printable(joined(matches, ", ")));
    return matches.front();
}

} // namespace whittle::engine::spec
