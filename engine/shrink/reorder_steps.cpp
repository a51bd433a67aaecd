#include "shrink/edits.hpp"
#include "shrink/passes.hpp"

#include <algorithm>

namespace whittle::engine {

void reorderSteps(Descent& descent)
{
    constexpr std::size_t shortCase = 24;
    const std::size_t reach = descent.length() <= shortCase ? shortCase : 1;
    // In a long case, sorting all at once spares one candidate for each place that a step moves.
    if (reach == 1 && !descent.best().concurrent()) {
        Tape sorted = descent.best();
        std::ranges::stable_sort(sorted.steps.begin(), sorted.steps.end() - 1, {}, &TapeStep::command);
        descent.attempt(std::move(sorted));
    }
    for (std::size_t to = 0; to < descent.length(); ++to) {
        for (std::size_t from = to + 1; from < descent.length() && from <= to + reach; ++from) {
            const std::vector<TapeStep>& steps = descent.best().steps;
            if (steps[from].thread != steps[to].thread || steps[from].command > steps[to].command)
                continue;
            Tape candidate = descent.best();
            const auto place = [&](std::size_t index) {
                return candidate.steps.begin() + static_cast<std::ptrdiff_t>(index);
            };
            std::rotate(place(to), place(from), place(from + 1));
            descent.attempt(std::move(candidate));
        }
    }
}

} // namespace whittle::engine
