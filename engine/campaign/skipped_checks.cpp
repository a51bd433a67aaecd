#include "campaign/skipped_checks.hpp"

#include "core/display/text.hpp"

namespace whittle::engine {

void warnOfSkippedChecks(TestReport& test)
{
    std::vector<std::string> names;
    for (const CommandInfo& command : test.test.commands)
        if (command.hasPost && !command.sequential)
            names.push_back(inQuotes(command.name));
    if (test.parameters.threads > 1 && test.statistics.runs > 0 && !names.empty())
        test.warnings.push_back("The post of " + joined(names, ", ") +
                                " was not run in the concurrent branches. "
                                "Check results with expect, and states with an invariant.");
    for (const CommandInfo& command : test.test.commands)
        if (test.parameters.threads > 1 && command.thread > test.parameters.threads)
            test.warnings.push_back(inQuotes(command.name) + " is kept to thread " + std::to_string(command.thread) +
                                    ", so it never ran in a branch.");
    if (test.test.wantsLeakCheck && !test.test.checksLeaks)
        test.warnings.emplace_back("Leaks were not checked. Build the test with -fsanitize=address.");
    else if (test.test.wantsLeakCheck && test.parameters.threads > 1)
        test.warnings.emplace_back("Leaks are checked only on one thread.");
}

} // namespace whittle::engine
