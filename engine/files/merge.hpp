#pragma once

#include "core/report.hpp"

namespace whittle::engine {

struct ShardReport {
    /// Names it in errors.
    std::filesystem::path file;
    Report report;
};

/// Throws Error, also for a replay file.
ShardReport readShard(const std::filesystem::path& file);

enum class Missing : std::uint8_t { Refused, Allowed };

/// One report from at least one shard, with counts added and like failures folded. Throws Error where they do not
/// belong together. Where shards may be missing, each test warns of them and none counts as passed.
Report mergeShards(const std::vector<ShardReport>& shards, Missing missing);

} // namespace whittle::engine
