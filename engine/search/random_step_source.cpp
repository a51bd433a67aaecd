#include "search/random_step_source.hpp"

#include <cmath>

namespace whittle::engine {
namespace {

/// How often other arguments are drawn for a blocked command before it counts as disabled in this state.
constexpr std::uint8_t argumentTries = 20;

} // namespace

RandomStepSource::RandomStepSource(Instance& instance, const SearchParameters& parameters, StatisticsCounter& counter)
    : StepSource(instance), test_(instance.info()), parameters_(parameters), seed_(hashText(parameters.seed)),
      choices_(instance.journal(), random_), counter_(counter), stateFactors_(test_.commands.size(), 1)
{
    for (const CommandInfo& command : test_.commands) {
        const auto replaced = parameters.weights.find(command.name);
        weights_.push_back(replaced == parameters.weights.end() ? command.weight : replaced->second);
        hasVaryingWeights_ |= command.varyingWeight;
    }
    hasStateLabels_ = std::ranges::any_of(test_.labels, &LabelInfo::ofStates);
}

void RandomStepSource::beginRun(std::uint64_t run, StatisticsCounter::Arguments arguments)
{
    random_ = Random(mixHash(seed_, run));
    instance_.journal().run = run;
    choices_.beginRun(run);
    choices_.filterAccepted = choices_.filterRejected = 0;
    arguments_ = arguments;
    choices_.onFixedPick = nullptr;
    if (arguments == StatisticsCounter::Arguments::Counted)
        choices_.onFixedPick = [this](std::uint32_t place, const Value& value) { counter_.namePick(place, value); };
    lastId_ = untilRedraw_ = rejectedSteps_ = 0;
    measuredSteps_ = largestStep_ = 0;
    redraws_ = random_.oneIn(2);
    currentWeights_.clear();
    inState_.assign(test_.labels.size(), 0);
    everInState_ = inState_;
    stepsInStates_.clear();
    path_.clear();
    endedEarly_ = false;
    origin_ = StatisticsCounter::Origin::Blind;
    drawLengths(run);
}

void RandomStepSource::endRun()
{
    stepBegan_.reset();
    counter_.statistics().limited += choices_.limited ? 1 : 0;
    counter_.statistics().endedEarly += endedEarly_ ? 1 : 0;
    for (const auto& [command, label] : stepsInStates_)
        ++counter_.statistics().commands[command].inState[label];
    counter_.addPath(instance_.journal(), path_);
    counter_.addRun(instance_, everInState_, arguments_, origin_);
}

void RandomStepSource::discardCase()
{
    counter_.statistics().steps += instance_.journal().stepCount;
    stepBegan_.reset();
    std::ranges::fill(everInState_, 0);
    stepsInStates_.clear();
    path_.clear();
    endedEarly_ = false;
    measuredSteps_ = 0;
}

void RandomStepSource::drawLengths(std::uint64_t run)
{
    const auto between = [&](std::uint32_t min, std::uint32_t max) {
        return min + static_cast<std::uint32_t>(random_.upTo(max - min));
    };
    const std::uint32_t max = parameters_.maxCommands;
    const std::uint32_t min = std::min(max, std::max(parameters_.minCommands, 1U));
    stepsLeft_ = {};
    if (test_.scripted) {
        stepsLeft_[0] = static_cast<std::uint32_t>(test_.commands.size());
    } else if (parameters_.threads > 1) {
        // The number of orders to check grows steeply with the length of the branches, and a race needs few calls.
        constexpr std::uint32_t longestBranch = 5;
        constexpr std::uint32_t longestPrefix = 20;
        const std::uint32_t longest = between(1, longestBranch);
        // Some races need one thread to do much while another is stopped in a single call.
        const bool isLopsided = !test_.scheduledModules.empty() && random_.oneIn(2);
        const unsigned longThread = isLopsided ? between(1, parameters_.threads) : 0;
        // A structure may have to grow or drain more than once meanwhile, which takes a burst of one command.
        const bool isBurst = isLopsided && random_.oneIn(4);
        burstThread_ = isBurst ? longThread : 0;
        if (isBurst) {
            burstCommand_ = static_cast<std::uint32_t>(random_.below(weights_.size()));
            choices_.spreadNumbers();
        }
        const std::uint32_t loneLength = !isLopsided ? 0 : isBurst ? between(6, 16) : between(1, 9);
        std::uint32_t used = 0;
        for (unsigned thread = 1; thread <= parameters_.threads; ++thread) {
            const std::uint32_t length = thread == longThread ? loneLength
                                         : isLopsided         ? between(1, 2)
                                                              : between((longest + 1) / 2, longest);
            stepsLeft_[thread] = std::min(length, std::max(1U, max / parameters_.threads));
            used += stepsLeft_[thread];
        }
        // Others need a table that is about to grow, at a size that is not known.
        const std::uint32_t reach =
            !test_.scheduledModules.empty() && random_.oneIn(4) ? 4U << random_.below(6) : longestPrefix;
        const std::uint32_t prefix = between(0, random_.oneIn(2) ? 3 : reach);
        stepsLeft_[0] = std::clamp(prefix, min - std::min(min, used), max - std::min(max, used));
    } else if (run == 1) {
        stepsLeft_[0] = std::min(max, parameters_.minCommands);
    } else {
        stepsLeft_[0] = random_.oneIn(2) ? max : between(min, max);
    }
}

void RandomStepSource::drawOdds()
{
    untilRedraw_ = redraws_ ? 10 + static_cast<std::uint32_t>(random_.below(31)) : UINT32_MAX;
    if (!currentWeights_.empty() && currentWeights_ != weights_ && random_.oneIn(2))
        reverseOdds();
    else
        varyOdds();
    odds_.set(currentWeights_);
    chooseNextCommand();
}

/// Favours the commands that the last stretch did not, so that a run drains what it has filled.
void RandomStepSource::reverseOdds()
{
    double most = 0;
    for (std::size_t i = 0; i < currentWeights_.size(); ++i) {
        // Until the next loop, this holds the factor by which the command was favoured.
        currentWeights_[i] = weights_[i] > 0 ? currentWeights_[i] / weights_[i] : 0;
        most = std::max(most, currentWeights_[i]);
    }
    for (std::size_t i = 0; i < currentWeights_.size(); ++i)
        currentWeights_[i] = currentWeights_[i] < most ? weights_[i] : weights_[i] / 16;
}

/// Uses the user's weights unchanged, a random subset of them, or a steep skew of them, with equal chances.
void RandomStepSource::varyOdds()
{
    currentWeights_ = weights_;
    const std::uint64_t style = random_.below(3);
    if (style == 1) {
        const std::uint64_t keptInEight = 2 + random_.below(5);
        const std::size_t alwaysKept = random_.below(currentWeights_.size());
        for (std::size_t i = 0; i < currentWeights_.size(); ++i)
            currentWeights_[i] *= i == alwaysKept || random_.below(8) < keptInEight ? 1 : 0;
    } else if (style == 2) {
        for (double& weight : currentWeights_)
            weight *= static_cast<double>(std::uint64_t{1} << random_.below(8));
    }
}

Prepared RandomStepSource::drawStart()
{
    for (std::uint8_t tries = 0; tries < argumentTries; ++tries)
        if (const Prepared prepared = instance_.drawStart(choices_.draws()); prepared != Prepared::Blocked)
            return prepared;
    ++counter_.statistics().gaveUp;
    return Prepared::Blocked;
}

void RandomStepSource::stopTiming()
{
    CommandStatistics& counts = counter_.statistics().commands[lastCommand_];
    ++counts.timedSteps;
    counts.timedNanoseconds += static_cast<std::uint64_t>(std::chrono::nanoseconds(Clock::now() - *stepBegan_).count());
    stepBegan_.reset();
}

bool RandomStepSource::observeState()
{
    std::uint32_t state = 0;
    for (std::uint32_t label = 0; label < test_.labels.size(); ++label) {
        const Prepared answer = test_.labels[label].ofStates ? instance_.inState(label) : Prepared::Blocked;
        if (answer == Prepared::Failed)
            return false;
        inState_[label] = answer == Prepared::Ready ? 1 : 0;
        everInState_[label] |= inState_[label];
        if (label < StateEdge::graphedLabels)
            state |= std::uint32_t{inState_[label]} << label;
    }
    path_.push_back(state);
    return true;
}

bool RandomStepSource::weighState()
{
    scratch_ = currentWeights_;
    for (std::uint32_t command = 0; command < test_.commands.size(); ++command) {
        if (!test_.commands[command].varyingWeight)
            continue;
        const std::optional<double> weight = instance_.weigh(command);
        if (!weight)
            return false;
        constexpr double heaviest = 1e100;
        stateFactors_[command] = *weight > 0 ? std::min(*weight, heaviest) : 0;
        scratch_[command] *= stateFactors_[command];
    }
    odds_.set(scratch_);
    chooseNextCommand();
    return true;
}

[[gnu::always_inline]] inline Prepared RandomStepSource::prepare(std::uint32_t command, std::uint8_t thread)
{
    const Prepared prepared = instance_.prepare(StepId{lastId_ + 1}, command, thread, choices_.draws());
    if (prepared == Prepared::Blocked)
        ++counter_.statistics().commands[command].blocked;
    else
        ++lastId_;
    if ((choices_.filterAccepted | choices_.filterRejected) != 0) {
        CommandStatistics& counts = counter_.statistics().commands[command];
        counts.filterAccepted += std::exchange(choices_.filterAccepted, 0);
        counts.filterRejected += std::exchange(choices_.filterRejected, 0);
    }
    lastCommand_ = command;
    return prepared;
}

bool RandomStepSource::hasRoomForAStep()
{
    const Journal& journal = instance_.journal();
    while (measuredSteps_ < journal.stepCount)
        largestStep_ = std::max(largestStep_, journal.choicesOf(++measuredSteps_).size());
    constexpr std::size_t margin = 100'000;
    return test_.scripted || journal.choiceCount + 2 * largestStep_ + margin < limits::choices;
}

[[gnu::always_inline]] inline void RandomStepSource::countStep(std::uint8_t thread)
{
    --stepsLeft_[thread];
    for (std::uint32_t label = 0; hasStateLabels_ && thread == 0 && label < inState_.size(); ++label)
        if (inState_[label] != 0)
            stepsInStates_.emplace_back(lastCommand_, label);
    if (arguments_ == StatisticsCounter::Arguments::Counted && thread == 0)
        stepBegan_ = Clock::now();
}

[[gnu::always_inline]] inline Prepared RandomStepSource::drawStep(std::uint8_t thread)
{
    if (stepsLeft_[thread] == 0 || weights_.empty())
        return Prepared::Blocked;
    if (instance_.journal().choiceCount > limits::choices / 2 && !hasRoomForAStep()) {
        choices_.limited = true;
        return Prepared::Blocked;
    }

    Prepared prepared = Prepared::Blocked;
    if (test_.scripted) {
        prepared = prepareScripted();
    } else {
        if (untilRedraw_-- == 0)
            drawOdds();
        if (hasVaryingWeights_ && !weighState())
            return Prepared::Failed;
        const bool isBurst = thread != 0 && thread == burstThread_ &&
                             weights_[burstCommand_] * stateFactors_[burstCommand_] > 0 && rejectedSteps_ == 0;
        const std::uint32_t command = isBurst ? burstCommand_ : nextCommand_;
        chooseNextCommand();
        if (command != noCommand)
            prepared = prepare(command, thread);
        if (prepared == Prepared::Blocked)
            prepared = prepareAnother(command, thread);
    }

    if (prepared == Prepared::Blocked) {
        endedEarly_ |= thread == 0;
        stepsLeft_[thread] = 0;
        return prepared;
    }
    countStep(thread);
    return prepared;
}

Prepared RandomStepSource::next(std::uint8_t thread)
{
    if (stepBegan_)
        stopTiming();
    if (hasStateLabels_ && thread == 0 && !observeState())
        return Prepared::Failed;
    return drawStep(thread);
}

Prepared RandomStepSource::nextPreferring(const TapeStep& step, const WhittleDraws& draws)
{
    if (stepBegan_)
        stopTiming();
    if (hasStateLabels_ && !observeState())
        return Prepared::Failed;
    if (stepsLeft_[0] == 0)
        return Prepared::Blocked;

    std::optional<double> weight = weights_[step.command];
    if (*weight > 0 && test_.commands[step.command].varyingWeight)
        weight = instance_.weigh(step.command);
    if (!weight)
        return Prepared::Failed;
    const Prepared prepared = *weight > 0 ? instance_.prepare(step.id, step.command, 0, draws) : Prepared::Blocked;
    if (prepared == Prepared::Blocked)
        return drawStep(0);
    lastCommand_ = step.command;
    choices_.rememberLastStep();
    countStep(0);
    return prepared;
}

Prepared RandomStepSource::prepareAnother(std::uint32_t blocked, std::uint8_t thread)
{
    // Most often the next choice is another command, and that one is enabled.
    std::uint32_t alsoBlocked = noCommand;
    const bool blockedByArguments = instance_.drewChoices();
    if (blocked != noCommand && !blockedByArguments) {
        for (int tries = 0; tries < 4 && nextCommand_ == blocked; ++tries)
            chooseNextCommand();
        if (nextCommand_ != blocked) {
            alsoBlocked = nextCommand_;
            chooseNextCommand();
            if (const Prepared prepared = prepare(alsoBlocked, thread); prepared != Prepared::Blocked)
                return prepared;
        }
    }
    tries_.assign(weights_.size(), 0);
    scratch_.resize(weights_.size());
    const auto noteBlocked = [&](std::uint32_t command) {
        tries_[command] = instance_.drewChoices() ? static_cast<std::uint8_t>(tries_[command] + 1) : argumentTries;
    };
    if (blocked != noCommand)
        tries_[blocked] = blockedByArguments ? 1 : argumentTries;
    if (alsoBlocked != noCommand)
        noteBlocked(alsoBlocked);
    // When all that this run favours is blocked, any command will do.
    for (const std::vector<double>* weights : {&currentWeights_, &weights_}) {
        for (;;) {
            for (std::size_t i = 0; i < scratch_.size(); ++i)
                scratch_[i] = tries_[i] < argumentTries ? (*weights)[i] * stateFactors_[i] : 0;
            scratchOdds_.set(scratch_);
            if (!scratchOdds_.any())
                break;
            const std::uint32_t command = scratchOdds_.choose(random_);
            if (const Prepared prepared = prepare(command, thread); prepared != Prepared::Blocked)
                return prepared;
            noteBlocked(command);
        }
    }
    return Prepared::Blocked;
}

Prepared RandomStepSource::prepareScripted()
{
    const auto command = static_cast<std::uint32_t>(test_.commands.size()) - stepsLeft_[0];
    Prepared prepared = prepare(command, 0);
    for (std::uint8_t tries = 1; prepared == Prepared::Blocked && instance_.drewChoices() && tries < argumentTries;
         ++tries)
        prepared = prepare(command, 0);
    return prepared;
}

void RandomStepSource::rejectStep(std::uint8_t thread, std::string_view)
{
    constexpr std::uint32_t mostVetoes = 20;
    ++counter_.statistics().commands[lastCommand_].blocked;
    if (++rejectedSteps_ < mostVetoes)
        ++stepsLeft_[thread];
}

} // namespace whittle::engine
