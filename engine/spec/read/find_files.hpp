#pragma once

#include <filesystem>
#include <string>

namespace whittle::engine::spec {

/// Returns the nearest `relative` in `folder` or above it, or an empty path.
std::filesystem::path findUpward(std::filesystem::path folder, const std::filesystem::path& relative);

/// Finds the spec that a user names by its file, its folder or its feature. Throws Error unless exactly one matches.
std::filesystem::path findSpec(const std::string& name);

} // namespace whittle::engine::spec
