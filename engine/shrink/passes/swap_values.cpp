#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

#include <algorithm>

namespace whittle::engine {

void swapValues(Reduction& reduction)
{
    constexpr std::size_t mostValues = 12;
    for (const ChoicePositions& positions : byRange(reduction.best())) {
        const auto distinct = [&] {
            std::vector<Wide> numbers;
            for (const ChoicePosition position : positions)
                if (hasChoiceAt(reduction.best(), position) && numbers.size() < mostValues &&
                    std::ranges::count(numbers, numberOf(choiceAt(reduction.best(), position))) == 0)
                    numbers.push_back(numberOf(choiceAt(reduction.best(), position)));
            return numbers;
        };
        std::vector<Wide> numbers = distinct();
        for (std::size_t first = 0; first < numbers.size(); ++first) {
            for (std::size_t second = first + 1; second < numbers.size(); ++second) {
                Tape candidate = reduction.best();
                for (const ChoicePosition position : positions) {
                    if (!hasChoiceAt(candidate, position) || !isPlain(choiceAt(candidate, position)))
                        continue;
                    Choice& choice = choiceAt(candidate, position);
                    if (numberOf(choice) == numbers[first] || numberOf(choice) == numbers[second])
                        setNumber(choice, numbers[first] + numbers[second] - numberOf(choice));
                }
                if (reduction.attempt(std::move(candidate)))
                    numbers = distinct();
            }
        }
    }
}

} // namespace whittle::engine
