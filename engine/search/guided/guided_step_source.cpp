#include "search/guided/guided_step_source.hpp"

#include "search/guided/tape_mutations.hpp"

namespace whittle::engine {

GuidedStepSource::GuidedStepSource(Instance& instance, const SearchParameters& parameters, StatisticsCounter& counter,
                                   FeaturePool& pool, CoverageRecorder& recorder)
    : RandomStepSource(instance, parameters, counter), pool_(pool), recorder_(recorder),
      copiedChoices_(instance.journal()), textAnswers_(instance.journal())
{
    choices_.onText = copiedChoices_.onText = [this](std::uint32_t place, const WhittleAlphabet& alphabet) {
        if (answersLeft_ > 0)
            textAnswers_.noteText(place, alphabet);
    };
}

void GuidedStepSource::beginRun(std::uint64_t run, StatisticsCounter::Arguments arguments)
{
    RandomStepSource::beginRun(run, arguments);
    pool_.advanceTo(parameters_.corpus, run);
    answersLeft_ = 0;
    trial_.reset();
    if (pool_.empty() || mixHash(~seed_, run) % 2 == 0) {
        recorder_.setMode(CoverageRecorder::Mode::Features);
        return;
    }

    origin_ = StatisticsCounter::Origin::Guided;
    if (!test_.instrumented.empty() && random_.oneIn(2))
        answersLeft_ = 1U << random_.below(4);
    plan_ = chooseKept();
    keepsStart_ = test_.givens.empty() || !random_.oneIn(8);
    if (test_.scripted)
        planProperty();
    else
        planSteps();
}

Tape GuidedStepSource::chooseKept()
{
    const FeaturePool::Holder holder = pool_.choose(random_);
    return unpackTape(holder.kept->tape, test_.commands.size(), holder.steps);
}

void GuidedStepSource::planProperty()
{
    for (std::uint64_t nudges = random_.below(3) + (answersLeft_ == 0 ? 1 : 0); nudges > 0; --nudges)
        nudgeValue(plan_, random_);
    focus_ = 0;
    beginCase(0);
}

void GuidedStepSource::planSteps()
{
    std::size_t changed = plan_.steps.size();
    const std::uint64_t way = random_.below(8);
    if (way == 0) {
        std::vector<TapeStep> other = chooseKept().steps;
        other.erase(other.begin(), other.begin() + static_cast<std::ptrdiff_t>(random_.upTo(other.size())));
        insertCopies(plan_, plan_.steps.size(), std::move(other));
    } else if (way == 1 && changed > 0) {
        // The step that gave the feature may have had other comparisons to pass.
        --changed;
    } else if (way <= 4 || plan_.steps.size() >= parameters_.maxCommands) {
        for (std::uint64_t edits = 1 + random_.below(2); edits > 0; --edits)
            changed = std::min(changed, mutateSteps(plan_, random_));
    }
    focus_ = static_cast<std::uint32_t>(changed) + 1;
    beginCase(1 + random_.below(std::uint64_t{2} << random_.below(5)));
}

void GuidedStepSource::beginCase(std::size_t freshSteps)
{
    const std::size_t length =
        std::clamp<std::size_t>(plan_.steps.size() + freshSteps, parameters_.minCommands, parameters_.maxCommands);
    stepsLeft_ = {static_cast<std::uint32_t>(test_.scripted ? test_.commands.size() : length)};
    lastId_ = lastIdOf(plan_);
    nextPlanned_ = 0;
    textAnswers_.beginCase();
    recorder_.setVariation(random_.next());
    recorder_.setMode(answersLeft_ > 0 ? CoverageRecorder::Mode::FeaturesAndComparisons
                                       : CoverageRecorder::Mode::Features);
}

Prepared GuidedStepSource::drawStart()
{
    if (origin_ == StatisticsCounter::Origin::Guided && keepsStart_)
        if (const Prepared drawn = instance_.drawStart(copiedChoices_.reading(plan_.start)); drawn != Prepared::Blocked)
            return drawn;
    return RandomStepSource::drawStart();
}

Prepared GuidedStepSource::next(std::uint8_t thread)
{
    if (origin_ == StatisticsCounter::Origin::Blind || nextPlanned_ >= plan_.steps.size())
        return RandomStepSource::next(thread);
    const TapeStep& step = plan_.steps[nextPlanned_++];
    return step.command == freshCommand ? RandomStepSource::next(thread)
                                        : nextPreferring(step, copiedChoices_.reading(step.choices));
}

bool GuidedStepSource::tryAgain()
{
    constexpr int mostChoices = 12;
    const Journal& journal = instance_.journal();
    const auto comparisons = std::span(journal.observations).first(journal.observationCount);
    if (answersLeft_ == 0 || comparisons.empty() || journal.choiceCount > limits::keptChoices)
        return false;

    plan_ = readTape(journal, test_);
    bool answered = followUpTrial(comparisons);
    for (int choice = 0; choice < mostChoices && !answered; ++choice) {
        const Observation& comparison = chooseComparison(comparisons);
        answered = answer(comparison);
        if (answered)
            focus_ = comparison.step;
    }
    if (!answered)
        return false;

    answersLeft_ -= trial_ && answersLeft_ == 1 ? 0 : 1;
    keepsStart_ = true;
    discardCase();
    beginCase(plan_.steps.size() <= focus_ ? random_.below(3) : 0);
    return true;
}

bool GuidedStepSource::followUpTrial(std::span<const Observation> comparisons)
{
    const std::optional<Trial> trial = std::exchange(trial_, std::nullopt);
    if (!trial)
        return false;
    const auto again = std::ranges::find_if(comparisons, [&](const Observation& other) {
        return other.step == trial->comparison.step && other.site == trial->comparison.site;
    });
    const ChoicePosition position = trial->position;
    if (again != comparisons.end() && position.number <= plan_.steps.size() &&
        position.index < plan_.choicesOf(position.number).size()) {
        Choice& choice = choiceAt(plan_, position);
        const std::vector<Mismatch> readings = readingsOf(*again);
        const long double gap = (trial->wantsLeft ? readings.front() : readings.back()).gap();
        if (gap != trial->gap && (choice.kind == Choice::Kind::Integer || choice.kind == Choice::Kind::Real)) {
            spreadAmount(plan_, position, again->step, gap * (amountOf(choice) - trial->amount) / (trial->gap - gap));
            return true;
        }
    }
    return false;
}

const Observation& GuidedStepSource::chooseComparison(std::span<const Observation> comparisons)
{
    std::span<const Observation> near(std::ranges::lower_bound(comparisons, focus_, {}, &Observation::step),
                                      comparisons.end());
    if (near.empty() || random_.oneIn(8)) {
        near = comparisons;
    } else if (!random_.oneIn(4)) {
        const std::uint32_t lastStep = near.front().step + static_cast<std::uint32_t>(random_.below(2));
        near = {near.begin(), std::ranges::upper_bound(near, lastStep, {}, &Observation::step)};
    }

    // Most comparisons are those of loops and bounds, which have been equal before and have small operands.
    const auto promise = [&](const Observation& comparison) {
        constexpr std::uint64_t small = 16;
        return (pool_.wasEqual(comparison.site) ? 0 : 1) +
               (comparison.kind == Observation::Kind::Texts || std::max(comparison.left, comparison.right) > small ? 2
                                                                                                                   : 0);
    };
    const Observation* best = &near[random_.below(near.size())];
    for (std::uint64_t rivals = random_.below(4); rivals > 0; --rivals)
        if (const Observation& rival = near[random_.below(near.size())]; promise(rival) > promise(*best))
            best = &rival;
    return *best;
}

bool GuidedStepSource::answerDirectly(const Mismatch& mismatch, const ChoicePositions& numbers)
{
    for (const ChoicePosition position : numbers) {
        Choice& choice = choiceAt(plan_, position);
        if (!canTakeWanted(choice, mismatch) || random_.oneIn(8))
            continue;
        takeWanted(choice, mismatch);
        // The comparison may be one of order, which needs a value just past the other.
        if (random_.oneIn(6))
            moveBy(choice, random_.oneIn(2) ? 1 : -1);
        return true;
    }
    return false;
}

bool GuidedStepSource::answer(const Observation& comparison)
{
    if (comparison.kind == Observation::Kind::Texts) {
        std::string_view wanted = recorder_.texts()[comparison.left];
        std::string_view actual = recorder_.texts()[comparison.right];
        if (comparison.leftIsConstant == 0 && random_.oneIn(2))
            std::swap(wanted, actual);
        return textAnswers_.answer(plan_, comparison.step, actual, wanted, random_);
    }

    std::vector<Mismatch> readings = readingsOf(comparison);
    if (random_.oneIn(2))
        std::ranges::reverse(readings);
    const ChoicePositions numbers = numbersBefore(plan_, comparison);
    for (const Mismatch& mismatch : readings)
        if (answerDirectly(mismatch, numbers) || (random_.oneIn(2) && answerByLength(plan_, mismatch)) ||
            textAnswers_.answerCharacter(plan_, mismatch, random_))
            return true;
    if (numbers.empty())
        return false;

    // The operand was computed. It most likely comes from one of the last few numbers, by a sum or by bit operations.
    const Mismatch& mismatch = readings.front();
    const ChoicePosition position =
        numbers[random_.below(std::min<std::size_t>(numbers.size(), 2U << random_.below(4)))];
    Choice& choice = choiceAt(plan_, position);
    if (choice.kind == Choice::Kind::Integer && random_.oneIn(6)) {
        const Choice flipped{choice.value ^ mismatch.actual ^ mismatch.wanted, choice.low, choice.high, choice.kind,
                             choice.flags};
        setNumber(choice, numberOf(flipped));
        return true;
    }
    if (answersLeft_ > 1 || random_.oneIn(2))
        trial_ = {.position = position,
                  .amount = amountOf(choice),
                  .gap = mismatch.gap(),
                  .comparison = comparison,
                  .wantsLeft = mismatch.wanted == comparison.left};
    // A step of one shows the slope even where the whole gap would overflow.
    if (trial_ && random_.oneIn(3))
        moveBy(choice, random_.oneIn(2) ? 1 : -1);
    else
        spreadAmount(plan_, position, comparison.step, random_.oneIn(4) ? -mismatch.gap() : mismatch.gap());
    return true;
}

} // namespace whittle::engine
