#pragma once

#include "spec/catalog.hpp"

namespace whittle::engine::spec {

/// Parses and checks the text of a spec. Errors and warnings are returned in `Spec::problems`.
/// If `catalog` is null, each name that only a plugin could confirm gets a warning.
Spec parseSpec(std::string_view text, const std::filesystem::path& file, const Catalog* catalog);

/// Reads a file and calls `parseSpec`. Throws Error only if the file cannot be read as text.
Spec readSpec(const std::filesystem::path& file, const Catalog* catalog);

/// Like `readSpec`, but also reads the tasks.yaml beside the file, if there is one.
Spec readSpecWithTasks(const std::filesystem::path& file, const Catalog* catalog);

std::optional<Framework> frameworkNamed(std::string_view name);
/// Returns what to tell of a `test_framework` that `frameworkNamed` does not know.
std::string otherFrameworkMessage(std::string_view name);

} // namespace whittle::engine::spec
