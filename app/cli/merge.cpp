#include "files/merge.hpp"
#include "cli/options.hpp"
#include "cli/outputs.hpp"

namespace whittle::cli {

using namespace engine;

namespace {

struct MergeCall {
    std::vector<std::filesystem::path> files;
    Outputs outputs;
    Missing missing = Missing::Refused;
};

Exit mergeFiles(const MergeCall& call, const std::string& program)
{
    std::vector<ShardReport> shards;
    shards.reserve(call.files.size());
    for (const std::filesystem::path& file : call.files)
        shards.push_back(readShard(file));
    const Report report = mergeShards(shards, call.missing);
    call.outputs.prepare(call.files);
    Console console({program}, call.outputs.textStream());
    return call.outputs.deliver(report, console);
}

} // namespace

Subcommand mergeSubcommand(const std::string& program)
{
    const auto call = std::make_shared<MergeCall>();
    std::vector<Option> options{{"REPORT", "", "The report of each shard", appendTo(call->files), Occurs::AtLeastOnce},
                                {"--allow-missing", "",
                                 "Merge even if shards are missing; no test then counts as passed",
                                 setTo(call->missing, Missing::Allowed)}};
    append(options, call->outputs.options(Occurs::Once));
    return {"merge", "Join the reports of shards into one", std::move(options),
            [call, program] { return mergeFiles(*call, program); }};
}

} // namespace whittle::cli
