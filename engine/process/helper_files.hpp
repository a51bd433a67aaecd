#pragma once

#include <filesystem>
#include <string>

namespace whittle::engine {

/// Returns the path of one of Whittle's own files, such as "whittle-worker", or an empty path if it is not found.
/// It looks beside this program, or beside the worker that WHITTLE_WORKER names.
std::filesystem::path findHelperFile(const std::string& name);

/// Works like `findHelperFile`, and then looks beside each `whittle` on the PATH.
std::filesystem::path findInstalledFile(const std::string& name);

} // namespace whittle::engine
