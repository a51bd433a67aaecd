#pragma once

#include "core/settings.hpp"
#include "execute/step_source.hpp"
#include "search/random_choice_source.hpp"
#include "search/statistics_counter.hpp"
#include "search/weighted_choice.hpp"

#include <chrono>

namespace whittle::engine {

/// Invents the case of one run after another. The odds of the commands vary from run to run, and within one,
/// because fixed odds keep a SUT near its average state.
class RandomStepSource : public StepSource {
public:
    RandomStepSource(Instance& instance, const SearchParameters& parameters, StatisticsCounter& counter);

    /// The case depends only on the recipe and `run`, which counts from 1.
    void beginRun(std::uint64_t run, StatisticsCounter::Arguments arguments);
    /// Adds the run to the tally.
    void endRun();

    Prepared drawStart() override;
    Prepared next(std::uint8_t thread) override;
    void veto(std::uint8_t thread, std::string_view reason) override;

    Random& random() { return random_; }

protected:
    Random random_;
    RandomChoiceSource source_;
    /// The user's weights.
    std::vector<double> weights_;
    /// The steps that the prefix and each branch have yet to get.
    std::array<std::uint32_t, limits::threads + 1> left_{};
    std::uint32_t lastId_ = 0;

private:
    using Clock = std::chrono::steady_clock;

    void drawLengths(std::uint64_t run);
    void drawOdds();
    void bendOdds();
    void reverseOdds();
    void chooseUpcoming() { upcoming_ = odds_.any() ? odds_.choose(random_) : UINT32_MAX; }
    bool observeState();
    bool weighState();
    Prepared prepare(std::uint32_t command, std::uint8_t thread);
    Prepared prepareAnother(std::uint32_t blocked, std::uint8_t thread);
    Prepared prepareScripted();
    void stopTiming();

    const TestInfo& test_;
    const SearchParameters& parameters_;
    StatisticsCounter& counter_;
    std::uint64_t seed_;
    bool hasStateLabels_ = false;
    bool hasVaryingWeights_ = false;

    StatisticsCounter::Arguments arguments_ = StatisticsCounter::Arguments::Skipped;
    /// The weights as this stretch of the run has bent them, and what the state multiplies them by.
    std::vector<double> bent_;
    std::vector<double> factors_;
    WeightedChoice odds_;
    /// Chosen a step early. The processor cannot predict a branch on it, and so learns of its mistake sooner.
    std::uint32_t upcoming_ = 0;
    bool redraws_ = false;
    std::uint32_t untilRedraw_ = 0;
    std::uint32_t vetoes_ = 0;
    /// By label: whether the state has it now, and whether any state of the run had.
    std::vector<std::uint8_t> inState_;
    std::vector<std::uint8_t> everInState_;
    std::optional<Clock::time_point> stepBegan_;
    std::uint32_t lastCommand_ = 0;

    // Kept between steps only to spare their allocation.
    std::vector<double> scratch_;
    std::vector<std::uint8_t> tries_;
    WeightedChoice scratchOdds_;
};

} // namespace whittle::engine
