#include "campaign/skipped_checks.hpp"

#include "core/display/text.hpp"

namespace whittle::engine {

void warnOfSkippedChecks(TestReport& test)
{
    std::vector<std::string> names;
    for (const CommandInfo& command : test.test.commands)
        if (command.hasPost)
            names.push_back(inQuotes(command.name));
    if (test.parameters.threads > 1 && test.statistics.runs > 0 && !names.empty())
        test.warnings.push_back("The post of " + joined(names, ", ") +
                                " was not run in the concurrent branches. "
                                "Check results with expect, and states with an invariant.");
}

} // namespace whittle::engine
