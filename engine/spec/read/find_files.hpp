#pragma once

#include <filesystem>
#include <string>

namespace whittle::engine::spec {

/// The nearest `relative` in `folder` or above it, or empty.
std::filesystem::path findUpward(std::filesystem::path folder, const std::filesystem::path& relative);

/// The spec that a user names by its file, its folder or its feature. Throws Error unless that is exactly one.
std::filesystem::path findSpec(const std::string& name);

} // namespace whittle::engine::spec
