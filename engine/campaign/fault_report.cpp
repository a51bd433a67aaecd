#include "campaign/fault_report.hpp"

#include "core/display/fault_text.hpp"
#include "core/display/text.hpp"
#include "process/symbols.hpp"

namespace whittle::engine {

void resolveFaultSites(RunStatistics& statistics)
{
    std::vector<FaultSite> sites = std::exchange(statistics.faultSites, {});
    // One call for all the frames starts addr2line once for each module. The calls below then hit its cache.
    std::vector<StackFrame> frames;
    for (const FaultSite& site : sites)
        frames.insert(frames.end(), site.stack.begin(), site.stack.end());
    symbolise(frames);
    for (FaultSite& site : sites) {
        const std::vector<StackFrame> stack = symbolise(std::exchange(site.stack, {}));
        if (const StackFrame* caller = callerOf(stack)) {
            StackFrame& kept = site.stack.emplace_back(*caller);
            if (!kept.place.file.empty())
                kept = {.function = {}, .place = caller->place, .module = {}};
        }
    }
    merge(statistics.faultSites, sites);
}

void warnOfMissedFaults(TestReport& test)
{
    const FaultGroups asked = test.parameters.faults;
    const bool injects = getsFaults(test.test, asked);
    if (test.statistics.runs == 0 || (!injects && asked == FaultGroups::None))
        return;
    if (test.parameters.threads > 1) {
        test.warnings.emplace_back("No faults were injected, because the cases ran on several threads.");
        return;
    }
    std::vector<std::string> leftOut;
    for (const CommandInfo& command : test.test.commands)
        if (asked != FaultGroups::None && !command.twoPhase && !command.faults)
            leftOut.push_back(inQuotes(command.name));
    if (!leftOut.empty())
        test.warnings.push_back("No faults were injected into " + listed(std::move(leftOut)) +
                                ". A command with `run` gets them only if it asks, with .faults().");
    if (injects && test.statistics.faultSites.empty() && test.failures.empty())
        test.warnings.emplace_back("No fault was injected: the commands made no call of the kinds that were to fail.");
}

} // namespace whittle::engine
