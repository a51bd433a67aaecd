#include "search/guided/number_answers.hpp"
#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

namespace whittle::engine {
namespace {

/// A tape as it ran, with its comparisons of numbers.
struct ComparedTape {
    Tape tape;
    std::vector<Observation> comparisons;
    bool fails = false;
};

class ComparisonKeeper {
public:
    ComparisonKeeper(Reduction& reduction, CandidateTester& tester) : reduction_(reduction), tester_(tester) {}

    /// Tries the candidate after answering what it has broken. The number at `fixed`, if given, is not changed.
    bool attempt(const Tape& candidate, std::optional<ChoicePosition> fixed = {})
    {
        if (reduction_.attempt(candidate))
            return true;
        if (reference_.tape != reduction_.best())
            reference_ = compare(reduction_.best());

        std::optional<ComparedTape> current = compare(candidate);
        for (std::size_t repairs = 0; current && repairs <= 2 * candidate.steps.size(); ++repairs) {
            if (current->fails)
                return reduction_.attempt(current->tape);
            const std::optional<std::size_t> broken = firstBroken(*current);
            current = broken ? repair(*current, *broken, fixed) : std::nullopt;
        }
        return false;
    }

private:
    ComparedTape compare(const Tape& tape)
    {
        Execution execution = tester_.observe(tape);
        std::erase_if(execution.observations,
                      [](const Observation& seen) { return seen.kind == Observation::Kind::Block; });
        return {.tape = std::move(execution.tape),
                .comparisons = std::move(execution.observations),
                .fails = execution.violation.has_value()};
    }

    /// Returns the first comparison that is unequal, though it is equal in the same step of the best tape.
    std::optional<std::size_t> firstBroken(const ComparedTape& current) const
    {
        for (std::size_t i = 0; i < current.comparisons.size(); ++i) {
            const Observation& seen = current.comparisons[i];
            if (seen.left == seen.right || seen.step > current.tape.steps.size())
                continue;
            std::uint32_t step = 0;
            if (seen.step > 0) {
                const std::vector<TapeStep>& steps = reference_.tape.steps;
                const auto same = std::ranges::find(steps, current.tape.steps[seen.step - 1].id, &TapeStep::id);
                step = static_cast<std::uint32_t>(same - steps.begin()) + 1;
            }
            const auto earlier = sameComparison(current.comparisons, i, reference_.comparisons, step);
            if (earlier && reference_.comparisons[*earlier].left == reference_.comparisons[*earlier].right)
                return i;
        }
        return std::nullopt;
    }

    /// Returns the tapes that may make the comparison equal, the likeliest first.
    static std::vector<Tape> answersTo(const Tape& tape, const Observation& comparison,
                                       std::optional<ChoicePosition> fixed)
    {
        constexpr std::size_t mostAnswers = 4;
        ChoicePositions numbers = numbersBefore(tape, comparison);
        std::erase_if(numbers, [&](ChoicePosition each) {
            return fixed && each.number == fixed->number && each.index == fixed->index;
        });
        const std::vector<Mismatch> readings = readingsOf(comparison);
        std::vector<Tape> answers;
        for (const ChoicePosition position : numbers)
            for (const Mismatch& mismatch : readings)
                if (answers.size() < mostAnswers && canTakeWanted(choiceAt(tape, position), mismatch))
                    takeWanted(choiceAt(answers.emplace_back(tape), position), mismatch);
        for (const ChoicePosition position : numbers) {
            for (const long double gap : {readings.front().gap(), -readings.front().gap()}) {
                if (answers.size() >= mostAnswers)
                    return answers;
                spreadAmount(answers.emplace_back(tape), position, comparison.step, gap);
                if (answers.back().steps.size() > tape.steps.size())
                    answers.pop_back();
            }
        }
        return answers;
    }

    std::optional<ComparedTape> repair(const ComparedTape& current, std::size_t broken,
                                       std::optional<ChoicePosition> fixed)
    {
        const Observation& comparison = current.comparisons[broken];
        for (const Tape& answer : answersTo(current.tape, comparison, fixed)) {
            ComparedTape next = compare(answer);
            const auto again = sameComparison(current.comparisons, broken, next.comparisons, comparison.step);
            if (next.fails || (again && next.comparisons[*again].left == next.comparisons[*again].right))
                return next;
        }
        return std::nullopt;
    }

    Reduction& reduction_;
    CandidateTester& tester_;
    ComparedTape reference_;
};

} // namespace

void keepComparisons(Reduction& reduction, CandidateTester& tester)
{
    constexpr std::size_t longestBlock = 3;
    ComparisonKeeper keeper(reduction, tester);
    for (std::size_t count = 1; count <= longestBlock; ++count)
        for (std::size_t first = 0; first + count <= reduction.length() && reduction.length() > 1;)
            if (!keeper.attempt(without(reduction.best(), first, count)))
                ++first;

    forEachChoice(reduction, [&](ChoicePosition position) {
        if (!canFall(reduction.best(), position) || choiceAt(reduction.best(), position).kind != Choice::Kind::Integer)
            return;
        const Choice start = choiceAt(reduction.best(), position);
        const Wide sign = numberOf(start) < originOf(start) ? -1 : 1;
        const auto works = [&](Wide distance) {
            Tape candidate = reduction.best();
            if (!hasChoiceAt(candidate, position))
                return false;
            setNumber(choiceAt(candidate, position), originOf(start) + sign * distance);
            return keeper.attempt(candidate, position);
        };
        // A number that cannot fall by one is pinned by a comparison, and bisecting it would only waste the allowance.
        if (!works(0) && works(distanceOf(start) - 1))
            minimise(distanceOf(start) - 1, works);
    });
}

} // namespace whittle::engine
