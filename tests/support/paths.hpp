#pragma once

#include <filesystem>
#include <string>

namespace whittle::testing {

std::filesystem::path sourcePath(const std::string& relative);
std::string sourceText(const std::string& relative);
std::filesystem::path buildPath(const std::string& relative);
/// A bundled example, such as "stack" or "stack-fixed".
std::filesystem::path examplePlugin(const std::string& name);
/// A plugin built by whittle_add_test_plugin.
std::filesystem::path testPlugin(const std::string& name);

} // namespace whittle::testing
