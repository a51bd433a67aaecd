#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

namespace whittle::engine {

void replaceCommands(Reduction& reduction, std::size_t commandCount)
{
    // The step keeps its choices, and the new command reads its arguments from them as well as it can.
    const auto tryCommand = [&](Tape candidate, std::size_t index, std::uint32_t command) {
        candidate.steps[index].command = command;
        return reduction.attempt(std::move(candidate));
    };
    for (std::size_t i = 0; i + 1 < reduction.length(); ++i)
        for (std::uint32_t command = 0; command < commandCount && i + 1 < reduction.length(); ++command)
            if (!tryCommand(without(reduction.best(), i + 1), i, command))
                tryCommand(without(reduction.best(), i), i, command);
    for (std::size_t i = 0; i < reduction.length(); ++i)
        for (std::uint32_t command = 0; i < reduction.length() && command < reduction.best().steps[i].command;
             ++command)
            tryCommand(reduction.best(), i, command);
}

} // namespace whittle::engine
