// The scheduling of instrumented threads. Usage: bench-scheduling [races | policies | twins | speed | cuckoo]...
#include "../report.hpp"
#include "../tools.hpp"
#include "campaign/campaign.hpp"

#include <fstream>
#include <regex>
#include <set>

using namespace whittle::engine;
using namespace bench;
namespace fs = std::filesystem;

namespace {

constexpr int seeds = 20;
constexpr std::array ownRaces{"aba", "deque", "lazy", "wake-up"};
constexpr std::array markedExamples{"counter", "cache", "queue", "locks"};

fs::path buildScheduled(const fs::path& source, const std::string& name, const Words& more = {})
{
    const fs::path plugin = buildFolder / "bench" / (name + "-scheduled.so");
    mustRun(compilerFor("g++", "-O2") + Words{source, "-shared", "-o", plugin} + more + whittleFlags("threads", "g++"));
    return plugin;
}

const fs::path& racesPlugin()
{
    static const fs::path plugin = buildScheduled(sourceFolder / "tests/bench/races/plugin.cpp", "races");
    return plugin;
}

fs::path buildWithoutMarks(const std::string& example, bool fixed)
{
    std::ostringstream text;
    text << std::ifstream(sourceFolder / "resources/examples" / (example + ".cpp")).rdbuf();
    const fs::path source = buildFolder / "bench" / (example + "-unmarked.cpp");
    std::ofstream(source) << std::regex_replace(std::regex_replace(text.str(), std::regex(R"(WHITTLE_YIELD\(\);)"), ""),
                                                std::regex("whittle::Mutex"), "std::mutex");
    return fixed ? buildScheduled(source, example + "-fixed", {"-DFIXED"}) : buildScheduled(source, example);
}

TestReport searchOnTwoThreads(const fs::path& plugin, const Words& tests, int seed, Settings settings)
{
    settings.seed = std::to_string(seed);
    settings.threads = 2;
    return Campaign({plugin}, settings).run(tests).tests.at(0);
}

void printFindings(const fs::path& plugin, const Words& tests, Seconds time)
{
    std::string name;
    std::vector<double> seconds;
    std::set<std::size_t> lengths;
    int replayed = 0;
    for (int seed = 1; seed <= seeds; ++seed) {
        const TestReport report = searchOnTwoThreads(plugin, tests, seed, {.time = time, .shrinkTime = Seconds(5)});
        name = report.test.name;
        if (report.failures.empty())
            continue;
        seconds.push_back(report.seconds.count());
        const Case& shrunk = report.failures.front().shrunk.input;
        lengths.insert(shrunk.steps.size());
        for (int replay = 0; replay < 5; ++replay)
            replayed += Campaign({plugin}, {}).replay(name, shrunk).violation ? 1 : 0;
    }
    if (seconds.empty())
        std::printf("| %s | 0 | | | | |\n", name.c_str());
    else
        std::printf("| %s | %zu | %.0f | %.0f | %zu to %zu | %d |\n", name.c_str(), seconds.size(),
                    1000 * median(seconds), 1000 * std::ranges::max(seconds), *lengths.begin(), *lengths.rbegin(),
                    replayed);
    std::fflush(stdout);
}

constexpr const char* raceHeader =
    "| Test | Found, of 20 | Median ms | Slowest ms | Shrunk length | Replays that fail, "
    "5 a seed |\n|---|---|---|---|---|---|";

void measureRaces()
{
    std::puts(raceHeader);
    for (const char* name : ownRaces)
        printFindings(racesPlugin(), {name}, Seconds(5));
    for (const char* name : markedExamples)
        printFindings(buildWithoutMarks(name, false), {}, Seconds(2));
}

void measureCuckoo()
{
    std::puts(raceHeader);
    printFindings(buildFolder / "examples/cuckoo.so", {}, Seconds(30));
}

void measurePolicies()
{
    using enum SchedulePolicyKind;
    std::puts("| Median schedules (seeds that found it) | Mixed | Few preemptions | One each | Priorities | Weighted "
              "walk |\n|---|---|---|---|---|---|");
    for (const char* name : ownRaces) {
        std::printf("| %s |", name);
        for (const SchedulePolicyKind policy : {Mixed, FewPreemptions, OnePreemptionEach, Priorities, WeightedWalk}) {
            std::vector<double> schedules;
            for (int seed = 1; seed <= seeds; ++seed) {
                const TestReport report = searchOnTwoThreads(
                    racesPlugin(), {name}, seed, {.time = Seconds(5), .shrinkTime = Seconds(0.01), .policy = policy});
                if (!report.failures.empty())
                    schedules.push_back(static_cast<double>(report.statistics.schedules));
            }
            std::printf(" %.0f (%zu) |", median(schedules), schedules.size());
        }
        std::puts("");
    }
}

void printFalseAlarms(const fs::path& plugin, const Words& tests)
{
    std::uint64_t schedules = 0;
    std::size_t alarms = 0;
    std::string name;
    for (int seed = 1; schedules < 100'000 && alarms == 0; ++seed) {
        const TestReport report = searchOnTwoThreads(plugin, tests, seed, {.runs = 500, .jobs = 2});
        if (report.status == Status::Error)
            throw Error(report.error);
        schedules += report.statistics.schedules;
        alarms += report.failures.size();
        name = report.test.name;
    }
    std::printf("| %s | %zu | %lu |\n", name.c_str(), alarms, schedules);
    std::fflush(stdout);
}

void measureTwins()
{
    std::puts("| Correct code | False alarms | Schedules |\n|---|---|---|");
    for (const std::string name : ownRaces)
        printFalseAlarms(racesPlugin(), {name + "-fixed"});
    for (const char* name : markedExamples)
        printFalseAlarms(buildWithoutMarks(name, true), {});
    printFalseAlarms(buildScheduled(sourceFolder / "tests/bench/races/lockfree.cpp", "lockfree"), {});
}

void measureScheduleRate()
{
    std::array<std::vector<double>, 2> rates;
    for (int turn = 1; turn <= 3; ++turn) {
        for (const unsigned jobs : {1U, 2U}) {
            const TestReport report =
                searchOnTwoThreads(racesPlugin(), {"aba-fixed"}, turn, {.time = Seconds(2), .jobs = jobs});
            rates.at(jobs - 1).push_back(static_cast<double>(report.statistics.schedules) / report.seconds.count());
        }
    }
    std::printf("Schedules a second on the fixed aba: %.0f. Two jobs against one: %.2f times\n", median(rates[0]),
                median(rates[1]) / median(rates[0]));
}

} // namespace

int main(int argc, char** argv)
{
    runParts({{"races", &measureRaces},
              {"policies", &measurePolicies},
              {"twins", &measureTwins},
              {"speed", &measureScheduleRate},
              {"cuckoo", &measureCuckoo}},
             {argv + 1, argv + argc});
}
