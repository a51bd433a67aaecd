#pragma once

#include "spec/catalog.hpp"

namespace whittle::engine::spec {

/// Parses and checks the text of a spec. With no catalog, what only a plugin could confirm is a warning.
Spec parseSpec(std::string_view text, const std::filesystem::path& file, const Catalog* catalog);

/// As `parseSpec`. Throws Error only when the file cannot be read as text.
Spec readSpec(const std::filesystem::path& file, const Catalog* catalog);

/// As `readSpec`, with the tasks.yaml beside the file if there is one.
Spec readSpecWithTasks(const std::filesystem::path& file, const Catalog* catalog);

std::optional<Framework> frameworkNamed(std::string_view name);

} // namespace whittle::engine::spec
