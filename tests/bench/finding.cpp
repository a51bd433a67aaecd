// Whittle on the machines. Usage: bench-finding PLUGIN [FIRST-SEED LAST-SEED]
#include "campaign/campaign.hpp"
#include "core/display/wording.hpp"
#include "machines/further.hpp"
#include "machines/machines.hpp"
#include "report.hpp"

using namespace whittle::engine;

namespace {

struct Seeds {
    int first = 1;
    int last = 20;
};

void measure(const char* plugin, Seeds seeds, const char* table, const std::string& machine, std::size_t shortest)
{
    bench::Score score;
    bench::Score byDefault;
    for (int seed = seeds.first; seed <= seeds.last; ++seed) {
        Settings settings{.seed = std::to_string(seed), .runs = 200};
        settings.isolation = Isolation::InProcess;
        std::vector<Failure> failures = Campaign({plugin}, settings).run({machine}).tests.at(0).failures;
        const bool foundEarly = !failures.empty();
        settings.runs.reset();
        if (!foundEarly)
            failures = Campaign({plugin}, settings).run({machine}).tests.at(0).failures;
        if (failures.empty())
            continue;
        const Trace& shrunk = failures.front().shrunk;
        std::string form;
        for (std::size_t number = 1; number <= shrunk.input.steps.size(); ++number)
            form += stepText(shrunk, number, {}) + ' ';
        const bool isShortest = shrunk.input.steps.size() == shortest;
        byDefault.add(form, isShortest, failures.front().shrinking.stepsToFirstMinimum);
        if (foundEarly)
            score.add(form, isShortest, failures.front().shrinking.stepsToFirstMinimum);
    }
    score.print(table, "Whittle", machine);
    byDefault.print(table, "Whittle, default budget", machine);
    for (const std::string& form : byDefault.forms)
        std::printf("form\t%s\t%s\n", machine.c_str(), form.c_str());
}

} // namespace

int main(int argc, char** argv)
{
    if (argc != 2 && argc != 4)
        return 2;
    const Seeds seeds = argc == 4 ? Seeds{std::stoi(argv[2]), std::stoi(argv[3])} : Seeds{};
    for (const machines::Definition& machine : machines::definitions())
        measure(argv[1], seeds, "ten", machine.name, machine.shortest);
    for (const machines::Further& machine : machines::further)
        measure(argv[1], seeds, "further", std::string(machine.name), machine.shortest);
}
