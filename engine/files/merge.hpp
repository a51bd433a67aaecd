#pragma once

#include "core/report.hpp"

namespace whittle::engine {

struct ShardReport {
    /// Error messages name the shard by this path.
    std::filesystem::path file;
    Report report;
};

/// Throws Error if the file cannot be read, or is a replay file.
ShardReport readShard(const std::filesystem::path& file);

enum class Missing : std::uint8_t { Refused, Allowed };

/// Merges one or more shards into a report, adding up counts and keeping one of each distinct failure.
/// Throws Error if the shards do not belong together.
/// If shards are missing and that is allowed, each test warns of them and none counts as passed.
Report mergeShards(const std::vector<ShardReport>& shards, Missing missing);

} // namespace whittle::engine
