// Measures shrinking a slow SUT with several jobs, and how often a server is started. It takes the folder of plugins.
#include "campaign/campaign.hpp"

#include <cstdio>
#include <fstream>
#include <unistd.h>

using namespace whittle::engine;
namespace fs = std::filesystem;

namespace {

struct Shrunk {
    /// From the end of confirming to the finished report.
    Seconds time{0};
    Failure failure;
};

Shrunk shrinkSlowSut(const fs::path& plugins, int seed, unsigned jobs)
{
    using Clock = std::chrono::steady_clock;
    std::optional<Clock::time_point> began;
    const Observer observer{[&](const std::shared_ptr<const Snapshot>& snapshot) {
        if (snapshot->stage == Stage::Shrinking && !began)
            began = Clock::now();
    }};
    const Campaign campaign({plugins / "slow-steps.so"}, {.seed = std::to_string(seed), .runs = 1000, .jobs = jobs});
    const Failure failure = campaign.run({}, observer).tests.at(0).failures.at(0);
    return {Clock::now() - *began, failure};
}

void measureJobs(const fs::path& plugins)
{
    setenv("STEP_MILLISECONDS", "20", 1);
    std::puts("| Seed | Steps | One job, s | Four jobs, s | Ratio | Same case |\n|---|---|---|---|---|---|");
    Seconds totalOfOne{0};
    Seconds totalOfFour{0};
    for (int seed = 1; seed <= 5; ++seed) {
        const Shrunk one = shrinkSlowSut(plugins, seed, 1);
        const Shrunk four = shrinkSlowSut(plugins, seed, 4);
        std::printf("| %d | %zu to %zu | %.1f | %.1f | %.2f | %s |\n", seed, one.failure.original.input.steps.size(),
                    one.failure.shrunk.input.steps.size(), one.time.count(), four.time.count(), one.time / four.time,
                    one.failure.shrunk.input == four.failure.shrunk.input ? "yes" : "NO");
        std::fflush(stdout);
        totalOfOne += one.time;
        totalOfFour += four.time;
    }
    std::printf("\nAt 20 ms a step, four jobs shrink %.2f times as fast as one. The target is 2.5.\n\n",
                totalOfOne / totalOfFour);
}

/// A script of the server's name comes first on the PATH, and counts its starts.
void countServerStarts(const fs::path& plugins)
{
    const fs::path folder = fs::temp_directory_path() / ("whittle-bench-" + std::to_string(getpid()));
    fs::create_directory(folder);
    std::ofstream(folder / "redis-server") << "#!/bin/sh\necho >> \"$0.log\"\nexec /usr/bin/redis-server \"$@\"\n";
    fs::permissions(folder / "redis-server", fs::perms::owner_all);
    setenv("PATH", (folder.string() + ':' + std::getenv("PATH")).c_str(), 1);
    for (const unsigned jobs : {1U, 2U}) {
        fs::remove(folder / "redis-server.log");
        const Report report = Campaign({plugins / "redis.so"}, {.seed = "1", .jobs = jobs}).run();
        std::printf("With --jobs %u, Redis was started %ju times to find a mismatch and shrink it to %zu steps.\n",
                    jobs, fs::file_size(folder / "redis-server.log"),
                    report.tests.at(0).failures.at(0).shrunk.input.steps.size());
    }
    fs::remove_all(folder);
}

} // namespace

int main(int argc, char** argv)
{
    if (argc != 2) {
        std::fputs("usage: bench-systems PLUGIN_FOLDER\n", stderr);
        return 2;
    }
    countServerStarts(argv[1]);
    std::puts("");
    measureJobs(argv[1]);
}
