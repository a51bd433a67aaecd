#include "shrink/edits.hpp"
#include "shrink/passes.hpp"

namespace whittle::engine {

void replaceCommands(Descent& descent, std::size_t commandCount)
{
    // The arguments stay, and mean what they can to the new command.
    const auto replacing = [&](Tape candidate, std::size_t index, std::uint32_t command) {
        candidate.steps[index].command = command;
        return descent.attempt(std::move(candidate));
    };
    for (std::size_t i = 0; i + 1 < descent.length(); ++i)
        for (std::uint32_t command = 0; command < commandCount && i + 1 < descent.length(); ++command)
            if (!replacing(without(descent.best(), i + 1), i, command))
                replacing(without(descent.best(), i), i, command);
    for (std::size_t i = 0; i < descent.length(); ++i)
        for (std::uint32_t command = 0; i < descent.length() && command < descent.best().steps[i].command; ++command)
            replacing(descent.best(), i, command);
}

} // namespace whittle::engine
