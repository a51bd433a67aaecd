// Injected faults. Usage: bench-faults [bugs | controls]...
#include "../report.hpp"
#include "../tools.hpp"
#include "campaign/campaign.hpp"

using namespace whittle::engine;
using namespace bench;

namespace {

const char* const logStore = "tests/plugins/log-store.so";

void printFindings(const char* plugin, const char* test, FaultGroups faults)
{
    std::vector<double> seconds;
    std::set<std::size_t> lengths;
    int withOneFault = 0;
    for (int seed = 1; seed <= 20; ++seed) {
        const Settings settings{
            .seed = std::to_string(seed), .time = Seconds(2), .shrinkTime = Seconds(3), .faults = faults};
        const TestReport report = Campaign({buildFolder / plugin}, settings).run({test}).tests.at(0);
        if (report.failures.empty())
            continue;
        const std::vector<Step>& steps = report.failures.front().shrunk.input.steps;
        seconds.push_back(report.seconds.count());
        lengths.insert(steps.size());
        withOneFault += std::ranges::count_if(steps, [](const Step& step) { return bool(step.fault); }) == 1 ? 1 : 0;
    }
    if (seconds.empty())
        std::printf("| %s | 0 | | | |\n", test);
    else
        std::printf("| %s | %zu | %d | %.0f | %zu to %zu |\n", test, seconds.size(), withOneFault,
                    1000 * std::ranges::max(seconds), *lengths.begin(), *lengths.rbegin());
    std::fflush(stdout);
}

void measureBugs()
{
    std::puts("| Bug | Found, of 20 | With one fault | Slowest ms | Shrunk length |\n|---|---|---|---|---|");
    printFindings("examples/cuckoo.so", "cuckoo", FaultGroups::Allocation);
    printFindings("examples/libxml2.so", "libxml2", FaultGroups::Allocation);
    printFindings(logStore, "short write", FaultGroups::Io);
    printFindings(logStore, "failed sync", FaultGroups::Io);
}

void printAlarms(const char* plugin, const char* test, Settings settings)
{
    settings.seed = "1";
    settings.jobs = 2;
    const TestReport report = Campaign({buildFolder / plugin}, settings).run({test}).tests.at(0);
    std::printf("| %s | %zu | %lu | %lu |\n", test, report.failures.size(), report.statistics.runs,
                report.statistics.faultedCases);
    std::fflush(stdout);
}

void measureControls()
{
    const char* const controls = "tests/plugins/fault-controls.so";
    std::puts("| Correct code | False alarms | Runs | Cases with faults |\n|---|---|---|---|");
    for (const char* test : {"std::map", "std::unordered_map", "tsl::robin_map"})
        printAlarms(controls, test, {.runs = 100'000, .faults = FaultGroups::Allocation});
    printAlarms(controls, "SQLite", {.time = Seconds(60), .faults = FaultGroups::All});
    printAlarms(logStore, "fixed", {.time = Seconds(10), .faults = FaultGroups::All});
}

} // namespace

int main(int argc, char** argv)
{
    runParts({{"bugs", &measureBugs}, {"controls", &measureControls}}, {argv + 1, argv + argc});
}
