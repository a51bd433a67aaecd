#include "shrink/edits.hpp"
#include "shrink/passes.hpp"

#include <algorithm>

namespace whittle::engine {

void swapValues(Descent& descent)
{
    constexpr std::size_t mostValues = 12;
    for (const Spots& spots : byRange(descent.best())) {
        const auto distinct = [&] {
            std::vector<Wide> numbers;
            for (const Spot spot : spots)
                if (hasSpot(descent.best(), spot) && numbers.size() < mostValues &&
                    std::ranges::count(numbers, numberOf(choiceAt(descent.best(), spot))) == 0)
                    numbers.push_back(numberOf(choiceAt(descent.best(), spot)));
            return numbers;
        };
        std::vector<Wide> numbers = distinct();
        for (std::size_t first = 0; first < numbers.size(); ++first) {
            for (std::size_t second = first + 1; second < numbers.size(); ++second) {
                Tape candidate = descent.best();
                for (const Spot spot : spots) {
                    if (!hasSpot(candidate, spot) || !isPlain(choiceAt(candidate, spot)))
                        continue;
                    Choice& choice = choiceAt(candidate, spot);
                    if (numberOf(choice) == numbers[first] || numberOf(choice) == numbers[second])
                        setNumber(choice, numbers[first] + numbers[second] - numberOf(choice));
                }
                if (descent.attempt(std::move(candidate)))
                    numbers = distinct();
            }
        }
    }
}

} // namespace whittle::engine
