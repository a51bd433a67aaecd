// The linearizability check alone, then the concurrent examples. Usage: bench-concurrency EXAMPLES-FOLDER
#include "../threads/histories.hpp"
#include "campaign/campaign.hpp"
#include "report.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

void checkHistories(std::size_t threads)
{
    constexpr int count = 20'000;
    Random random(1);
    std::vector<History> histories;
    histories.reserve(count);
    for (int i = 0; i < count; ++i)
        histories.push_back(randomHistory(random, threads, 5, 20));
    const auto began = std::chrono::steady_clock::now();
    int refused = 0;
    for (const History& history : histories) {
        QueueModel model(history);
        refused +=
            linearize(history.calls, model, 1'000'000).outcome == Linearization::Outcome::NotLinearizable ? 1 : 0;
    }
    const Seconds time = std::chrono::steady_clock::now() - began;
    std::printf("%zux5 calls: %.0f histories checked a second; %d of %d were not linearizable\n", threads,
                count / time.count(), refused, count);
}

void tryExample(const std::filesystem::path& folder, const std::string& name)
{
    int found = 0;
    int replayed = 0;
    std::set<std::size_t> lengths;
    for (int seed = 1; seed <= 20; ++seed) {
        const Campaign campaign({folder / (name + ".so")}, {.seed = std::to_string(seed), .threads = 2});
        const TestReport test = campaign.run().tests.at(0);
        if (test.failures.empty())
            continue;
        ++found;
        lengths.insert(test.failures[0].shrunk.input.steps.size());
        for (int i = 0; i < 5; ++i)
            replayed += campaign.replay(test.test.name, test.failures[0].shrunk.input).violation ? 1 : 0;
    }
    const TestReport twin =
        Campaign({folder / (name + "-fixed.so")}, {.seed = "1", .runs = 100'000, .threads = 2}).run().tests.at(0);
    lengths.insert(lengths.empty() ? 0 : *lengths.begin());
    std::printf("| %s | %d | %zu to %zu | %d | %zu in %lu | %.0f |\n", name.c_str(), found, *lengths.begin(),
                *lengths.rbegin(), replayed, twin.failures.size(), twin.statistics.runs,
                static_cast<double>(twin.statistics.runs) / twin.seconds.count());
    std::fflush(stdout);
}

} // namespace

int main(int argc, char** argv)
{
    if (argc != 2)
        return 2;
    checkHistories(2);
    checkHistories(4);
    std::puts("\n| Example | Found, of 20 | Shrunk length | Replays that fail, of 100 | False alarms of the twin | "
              "Cases a second |\n"
              "|---|---|---|---|---|---|");
    for (const char* name : {"counter", "cache", "queue", "locks"})
        tryExample(argv[1], name);
}
