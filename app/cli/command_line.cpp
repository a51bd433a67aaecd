#include "cli/subcommand.hpp"

namespace whittle::cli {

int runCommandLine(int argc, char** argv)
{
    const std::string program = argc > 0 ? argv[0] : "whittle";
    std::vector<Subcommand> all;
    all.push_back(listSubcommand());
    all.push_back(runSubcommand(program));
    all.push_back(replaySubcommand());
    all.push_back(shrinkSubcommand(program));
    all.push_back(exportSubcommand());
    all.push_back(mergeSubcommand(program));
    all.push_back(flagsSubcommand());
    all.push_back(validateSubcommand());
    all.push_back(verifySubcommand(program));
    all.push_back(generateSubcommand());
    all.push_back(describeSubcommand(all));
    return static_cast<int>(dispatch(all, argc, argv));
}

} // namespace whittle::cli
