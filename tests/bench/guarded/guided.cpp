// The guided search, beside libFuzzer. Usage: bench-guided [guarded | machines | speed | fuzzer | memory]...
#include "../machines/further.hpp"
#include "../machines/machines.hpp"
#include "../peak_memory.hpp"
#include "../report.hpp"
#include "../tools.hpp"
#include "campaign/campaign.hpp"
#include "systems.hpp"

using namespace whittle::engine;
using namespace bench;
namespace fs = std::filesystem;

namespace {

constexpr int seeds = 20;
constexpr int searchSeconds = 5;

Words sourcesOf(const Words& names)
{
    Words sources;
    for (const std::string& name : names)
        sources.push_back(sourceFolder / "tests/bench" / name);
    return sources;
}

fs::path buildInstrumented(const std::string& name, const std::string& compiler, const Words& sources)
{
    const fs::path plugin = buildFolder / "bench" / (name + '-' + compiler + ".so");
    mustRun(compilerFor(compiler, "-O2") + sourcesOf(sources) +
            Words{"-DWITH_OTHER_CONSTANTS", "-shared", "-o", plugin} + whittleFlags("coverage", compiler));
    return plugin;
}

fs::path buildFuzzer()
{
    const fs::path fuzzer = buildFolder / "bench/guarded-fuzzer";
    mustRun(compilerFor("clang++", "-O2") + sourcesOf({"guarded/fuzzer.cpp"}) +
            Words{"-fsanitize=fuzzer", "-o", fuzzer});
    return fuzzer;
}

void printFindings(const fs::path& plugin, const std::string& test, std::size_t shortest, std::optional<Seconds> time)
{
    int shortestCount = 0;
    std::vector<double> seconds;
    for (int seed = 1; seed <= seeds; ++seed) {
        const TestReport report =
            Campaign({plugin}, {.seed = std::to_string(seed), .time = time}).run({test}).tests.at(0);
        if (report.failures.empty())
            continue;
        seconds.push_back(report.seconds.count());
        shortestCount += report.failures.front().shrunk.input.steps.size() == shortest ? 1 : 0;
    }
    std::printf("| %s | %s | %zu | %d | %.0f | %.0f |\n", plugin.stem().c_str(), test.c_str(), seconds.size(),
                shortestCount, 1000 * median(seconds), seconds.empty() ? 0 : 1000 * std::ranges::max(seconds));
    std::fflush(stdout);
}

constexpr const char* findingsHeader =
    "| Build | Test | Found, of 20 | Shortest | Median ms | Slowest ms |\n|---|---|---|---|---|---|";

void measureGuarded()
{
    std::puts(findingsHeader);
    for (const char* compiler : {"g++", "clang++"}) {
        const fs::path plugin = buildInstrumented("guarded", compiler, {"guarded/plugin.cpp"});
        for (const guarded::Challenge& challenge : guarded::challenges)
            printFindings(plugin, challenge.name, challenge.shortest, Seconds(searchSeconds));
    }
}

void measureMachines()
{
    std::puts(findingsHeader);
    const fs::path plugin =
        buildInstrumented("machines", "g++", {"machines/plugin.cpp", "machines/further.cpp", "machines/machines.cpp"});
    for (const machines::Definition& machine : machines::definitions())
        printFindings(plugin, machine.name, machine.shortest, std::nullopt);
    for (const machines::Further& machine : machines::further)
        printFindings(plugin, std::string(machine.name), machine.shortest, std::nullopt);
    for (const machines::Further& machine : machines::withOtherConstants)
        printFindings(plugin, std::string(machine.name), machine.shortest, Seconds(searchSeconds));
}

/// libFuzzer uses up its time on most of these, so it gets fewer seeds.
void measureFuzzer()
{
    constexpr int fuzzerSeeds = 5;
    const fs::path fuzzer = buildFuzzer();
    std::puts("| Found by libFuzzer, of 5 | Plain | With its value profile |\n|---|---|---|");
    for (const guarded::Challenge& challenge : guarded::challenges) {
        std::array<int, 2> found{};
        for (const bool valueProfile : {false, true})
            for (int seed = 1; seed <= fuzzerSeeds; ++seed)
                found.at(valueProfile ? 1 : 0) +=
                    fuzz(fuzzer, challenge.name, seed, searchSeconds, valueProfile).succeeded ? 0 : 1;
        std::printf("| %s | %d | %d |\n", challenge.name, found[0], found[1]);
    }
}

/// The fuzzer prints its count of commands only if it ends by its own limit, which it overruns.
double fuzzerRate(const fs::path& fuzzer, int seed, bool valueProfile)
{
    const auto began = std::chrono::steady_clock::now();
    const std::string count = mustRun({fuzzer, "-seed=" + std::to_string(seed), "-max_total_time=1",
                                       valueProfile ? "-use_value_profile=1" : "-use_value_profile=0"});
    return std::stod(count) / Seconds(std::chrono::steady_clock::now() - began).count();
}

void measureSpeed()
{
    constexpr int turns = 3;
    constexpr int seconds = 2;
    const fs::path fuzzer = buildFuzzer();
    const std::array plugins{buildInstrumented("speed", "clang++", {"speed_plugin.cpp"}),
                             buildInstrumented("speed", "g++", {"speed_plugin.cpp"})};
    std::map<std::string, std::vector<double>> rates;
    for (int turn = 1; turn <= turns; ++turn) {
        for (const fs::path& plugin : plugins) {
            const TestReport report =
                Campaign({plugin}, {.seed = "1", .time = Seconds(seconds)}).run({"queue"}).tests.at(0);
            rates[plugin.stem()].push_back(static_cast<double>(report.statistics.steps) / report.seconds.count());
        }
        for (const bool valueProfile : {false, true})
            rates[valueProfile ? "libFuzzer, value profile" : "libFuzzer"].push_back(
                fuzzerRate(fuzzer, turn, valueProfile));
    }
    std::puts("| The passing queue | Million commands a second | Times libFuzzer |\n|---|---|---|");
    for (const auto& [name, each] : rates)
        std::printf("| %s | %.2f | %.2f |\n", name.c_str(), median(each) / 1e6,
                    median(each) / median(rates["libFuzzer"]));
}

void measureMemory()
{
    const fs::path plugin = buildInstrumented("memory", "g++", {"speed_plugin.cpp"});
    const auto peakAfter = [&](Seconds time) {
        return peakMemory([&] { Campaign({plugin}, {.seed = "1", .time = time}).run({"queue"}); }) / 1024;
    };
    const double early = peakAfter(std::chrono::minutes(1));
    const double late = peakAfter(std::chrono::minutes(10));
    std::printf("Memory after ten minutes, against one: %.2f times (%.1f MiB)\n", late / early, late);
}

} // namespace

int main(int argc, char** argv)
{
    runParts({{"guarded", &measureGuarded},
              {"machines", &measureMachines},
              {"speed", &measureSpeed},
              {"fuzzer", &measureFuzzer},
              {"memory", &measureMemory}},
             {argv + 1, argv + argc});
}
