#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

#include <algorithm>

namespace whittle::engine {

void reorderSteps(Reduction& reduction)
{
    constexpr std::size_t shortCase = 24;
    const std::size_t reach = reduction.length() <= shortCase ? shortCase : 1;
    // In a long case, sorting all steps at once saves one candidate for each position that a step moves.
    if (reach == 1 && !reduction.best().concurrent()) {
        Tape sorted = reduction.best();
        std::ranges::stable_sort(sorted.steps.begin(), sorted.steps.end() - 1, {}, &TapeStep::command);
        reduction.attempt(std::move(sorted));
    }
    for (std::size_t to = 0; to < reduction.length(); ++to) {
        for (std::size_t from = to + 1; from < reduction.length() && from <= to + reach; ++from) {
            const std::vector<TapeStep>& steps = reduction.best().steps;
            if (steps[from].thread != steps[to].thread || steps[from].command > steps[to].command)
                continue;
            Tape candidate = reduction.best();
            const auto place = [&](std::size_t index) {
                return candidate.steps.begin() + static_cast<std::ptrdiff_t>(index);
            };
            std::rotate(place(to), place(from), place(from + 1));
            reduction.attempt(std::move(candidate));
        }
    }
}

} // namespace whittle::engine
