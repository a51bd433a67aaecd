#pragma once

#include "spec/emit/emit.hpp"

namespace whittle::engine::spec {

struct GenerateOptions {
    /// If set, this framework is used for every property, whatever its own `test_framework` says.
    std::optional<Framework> framework{};
    /// The module under test. If it is empty, the feature's name is used.
    std::string module{};
};

struct Generated {
    /// Each file starts with a checksum of the rest, which later shows whether a user has edited it.
    std::vector<SourceFile> files;
    std::vector<Problem> warnings;
};

/// Generates the tests and their support files, in memory. The spec must be valid.
/// Throws Error for a `test_framework` that Whittle does not know, unless the options name a framework.
Generated generateTests(const Spec& spec, const GenerateOptions& options);

enum class Outcome : std::uint8_t {
    Written,
    UpToDate,
    /// The existing file was left alone, because it was edited or was not written by Whittle.
    Kept
};

/// Writes into `folder`, making it if need be. Throws Error.
Outcome writeGenerated(const SourceFile& file, const std::filesystem::path& folder);

} // namespace whittle::engine::spec
