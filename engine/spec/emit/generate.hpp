#pragma once

#include "spec/emit/emit.hpp"

namespace whittle::engine::spec {

struct GenerateOptions {
    /// For every property, whatever its own `test_framework`.
    std::optional<Framework> framework{};
    /// The module under test; empty for the feature's name.
    std::string module{};
};

struct Generated {
    /// Each starts with a checksum of the rest.
    std::vector<SourceFile> files;
    std::vector<Problem> warnings;
};

/// The spec must be valid.
Generated generateTests(const Spec& spec, const GenerateOptions& options);

enum class Outcome : std::uint8_t {
    Written,
    UpToDate,
    /// What is there was edited, or was never Whittle's.
    Kept
};

/// Writes into `folder`, making it if need be. Throws Error.
Outcome writeGenerated(const SourceFile& file, const std::filesystem::path& folder);

} // namespace whittle::engine::spec
