#pragma once

#include "core/settings.hpp"
#include "execute/step_source.hpp"
#include "search/random_choice_source.hpp"
#include "search/statistics_counter.hpp"
#include "search/weighted_choice.hpp"

#include <chrono>

namespace whittle::engine {

/// The main search strategy, which invents a random case for each run.
/// The odds of the commands vary between runs and within a run, because fixed odds keep a SUT near its average state.
///
/// A search strategy is a StepSource, and RequestHandler::search chooses which one serves a request.
/// For each run it calls `beginRun`, passes the source to `play` until `tryAgain` is false, and calls `endRun`.
/// To add a strategy, derive from this class as NearbyStepSource does, and construct it there.
class RandomStepSource : public StepSource {
public:
    RandomStepSource(Instance& instance, const SearchParameters& parameters, StatisticsCounter& counter);

    /// Starts a run. Its case depends only on the search parameters and on `run`, which counts from 1.
    virtual void beginRun(std::uint64_t run, StatisticsCounter::Arguments arguments);
    /// Called after a case has passed. Returns true if the run has another to try.
    virtual bool tryAgain() { return false; }
    /// Adds the finished run to the statistics.
    void endRun();

    Prepared drawStart() override;
    Prepared next(std::uint8_t thread) override;
    void rejectStep(std::uint8_t thread, std::string_view reason) override;

    Random& random() { return random_; }

protected:
    /// Works as `next` does, but first tries this step, with the arguments that `draws` gives.
    Prepared nextPreferring(const TapeStep& step, const WhittleDraws& draws);
    /// Forgets the case that has just run, apart from its number of steps, so that the run can try another.
    void discardCase();

    const TestInfo& test_;
    const SearchParameters& parameters_;
    std::uint64_t seed_;
    StatisticsCounter::Origin origin_ = StatisticsCounter::Origin::Blind;
    Random random_;
    RandomChoiceSource choices_;
    /// The user's weight for each command.
    std::vector<double> weights_;
    /// How many more steps the prefix (index 0) and each branch should get.
    std::array<std::uint32_t, limits::threads + 1> stepsLeft_{};
    std::uint32_t lastId_ = 0;

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::uint32_t noCommand = UINT32_MAX;

    void drawLengths(std::uint64_t run);
    void drawOdds();
    void varyOdds();
    void reverseOdds();
    void chooseNextCommand() { nextCommand_ = odds_.any() ? odds_.choose(random_) : noCommand; }
    /// Evaluates the state labels. Returns false if the test's code failed.
    bool observeState();
    /// Applies the weights that depend on the state. Returns false if the test's code failed.
    bool weighState();
    Prepared prepare(std::uint32_t command, std::uint8_t thread);
    /// Looks for an enabled step after the command `blocked`, which may be `noCommand`, could not be prepared.
    Prepared prepareAnother(std::uint32_t blocked, std::uint8_t thread);
    Prepared prepareScripted();
    /// Draws a step, once the state has been observed.
    Prepared drawStep(std::uint8_t thread);
    void countStep(std::uint8_t thread);
    void stopTiming();
    /// Returns whether another step, even a larger one than any so far, would stay within the limit on choices.
    bool hasRoomForAStep();

    StatisticsCounter& counter_;
    bool hasStateLabels_ = false;
    bool hasVaryingWeights_ = false;

    StatisticsCounter::Arguments arguments_ = StatisticsCounter::Arguments::Skipped;
    /// The weights for the current stretch of the run.
    std::vector<double> currentWeights_;
    /// What the current state multiplies each weight by.
    std::vector<double> stateFactors_;
    WeightedChoice odds_;
    /// The next command, which is chosen one step early.
    /// The processor cannot predict a branch on it, and this way it detects a misprediction sooner.
    std::uint32_t nextCommand_ = 0;
    /// Whether this run changes its odds as it goes, and how many steps remain until it does.
    bool redraws_ = false;
    std::uint32_t untilRedraw_ = 0;
    std::uint32_t rejectedSteps_ = 0;
    /// Unless this is 0, that branch repeats one command.
    unsigned burstThread_ = 0;
    std::uint32_t burstCommand_ = 0;
    /// For each label: whether the current state has it, and whether any state of this run had it.
    std::vector<std::uint8_t> inState_;
    std::vector<std::uint8_t> everInState_;
    /// The command and the label, for each step of this case and each label of the state before it.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> stepsInStates_;
    bool endedEarly_ = false;
    /// The labels of each state of this case so far, as in a StateEdge.
    std::vector<std::uint32_t> path_;
    std::optional<Clock::time_point> stepBegan_;
    std::uint32_t lastCommand_ = 0;
    /// The most choices in any of the first `measuredSteps_` steps. Only a very large case is measured.
    std::size_t largestStep_ = 0;
    std::size_t measuredSteps_ = 0;

    // These are members only to avoid an allocation in each step.
    std::vector<double> scratch_;
    std::vector<std::uint8_t> tries_;
    WeightedChoice scratchOdds_;
};

} // namespace whittle::engine
