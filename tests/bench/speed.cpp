// Speed and memory, each as a ratio within one run. Usage: bench-speed PLUGIN
#include "campaign/campaign.hpp"
#include "peak_memory.hpp"
#include "peers.hpp"
#include "report.hpp"

using namespace whittle::engine;

namespace {

using Clock = std::chrono::steady_clock;
/// Runs once, and gives commands a second.
using Contender = std::function<double()>;

double rateOf(const std::function<std::uint64_t()>& run)
{
    const Clock::time_point began = Clock::now();
    const auto commands = static_cast<double>(run());
    return commands / Seconds(Clock::now() - began).count();
}

/// They take turns, so that a change in the machine's load falls on all alike.
std::vector<double> mediansOf(const std::vector<Contender>& contenders)
{
    constexpr int rounds = 7;
    std::vector<std::vector<double>> rates(contenders.size());
    for (int round = 0; round < rounds; ++round)
        for (std::size_t i = 0; i < contenders.size(); ++i)
            rates[i].push_back(contenders[i]());
    std::vector<double> medians;
    medians.reserve(rates.size());
    for (const std::vector<double>& each : rates)
        medians.push_back(bench::median(each));
    return medians;
}

TestReport runTest(const char* plugin, const char* test, Settings settings)
{
    settings.seed.emplace("1");
    return Campaign({plugin}, settings).run({test}, {.onSnapshot = [](const auto&) {}}).tests.at(0);
}

Contender whittleOn(const char* plugin, const char* test, Settings settings)
{
    settings.time = Seconds{1};
    return [=] { return rateOf([&] { return runTest(plugin, test, settings).statistics.steps; }); };
}

/// Returns the speed-up of two jobs over one, once for each of many short turns, in rising order. The machine's speed
/// drifts, so each turn does the same runs with one job, two, two and one, which cancels a steady drift.
std::vector<double> speedUpsOfTwoJobs(const char* plugin)
{
    constexpr int turns = 21;
    const auto secondsWith = [plugin](unsigned jobs) {
        return runTest(plugin, "queue", {.runs = 30'000, .jobs = jobs}).seconds;
    };
    std::vector<double> speedUps;
    for (int turn = 0; turn < turns; ++turn) {
        Seconds alone = secondsWith(1);
        const Seconds paired = secondsWith(2) + secondsWith(2);
        alone += secondsWith(1);
        speedUps.push_back(alone / paired);
    }
    std::ranges::sort(speedUps);
    return speedUps;
}

double peakMemory(const char* plugin, std::uint64_t commands)
{
    return bench::peakMemory([&] { runTest(plugin, "queue", {.runs = commands / 100, .minCommands = 100}); });
}

void print(const char* name, double value)
{
    std::printf("figure\t%s\t%g\n", name, value);
    std::fflush(stdout);
}

} // namespace

int main(int argc, char** argv)
{
    if (argc != 2)
        return 2;
    const char* plugin = argv[1];
    print("memory 1M", peakMemory(plugin, 1'000'000));
    print("memory 100M", peakMemory(plugin, 100'000'000));

    const std::array names{"bare loop", "RapidCheck", "Whittle", "length 100", "length 10000"};
    const std::vector<double> rates = mediansOf({
        [] { return rateOf([] { return bench::queueInBareLoop(500'000); }); },
        [] { return rateOf([] { return bench::queueInRapidCheck(10'000); }); },
        whittleOn(plugin, "queue", {}),

        whittleOn(plugin, "constant", {.minCommands = 100, .maxCommands = 100}),
        whittleOn(plugin, "constant", {.minCommands = 10'000, .maxCommands = 10'000}),
    });
    for (std::size_t i = 0; i < names.size(); ++i)
        print(names.at(i), rates[i]);
    const std::vector<double> speedUps = speedUpsOfTwoJobs(plugin);
    print("two jobs", bench::median(speedUps));
    print("two jobs low", speedUps[speedUps.size() / 4]);
    print("two jobs high", speedUps[speedUps.size() * 3 / 4]);

    const Clock::time_point began = Clock::now();
    const Failure failure = runTest(plugin, "thousand", {.runs = 1000, .maxCommands = 5000}).failures.at(0);
    print("thousand seconds", Seconds(Clock::now() - began).count());
    print("thousand from", static_cast<double>(failure.original.input.steps.size()));
    print("thousand to", static_cast<double>(failure.shrunk.input.steps.size()));
    print("thousand finished", failure.shrinking.finished ? 1 : 0);
}
