#pragma once

#include "search/random_step_source.hpp"

namespace whittle::engine {

/// The search strategy of the shrinker's third stage. It invents short cases that resemble a failing one.
/// Some are drawn afresh from its commands and values, and some are copies of it with a few edits.
class NearbyStepSource : public RandomStepSource {
public:
    NearbyStepSource(Instance& instance, const SearchParameters& parameters, StatisticsCounter& counter,
                     const Tape& near);

    void beginRun(std::uint64_t run, StatisticsCounter::Arguments arguments) override;
    Prepared drawStart() override;
    Prepared next(std::uint8_t thread) override;

private:
    void planEdits();

    const Tape& near_;
    TapeChoiceSource copiedChoices_;
    std::vector<double> userWeights_;
    bool keepsStart_ = false;
    /// The steps that an edited case has yet to run, in reverse order.
    /// Each is a step to copy, or null for a newly drawn one.
    std::optional<std::vector<const TapeStep*>> plan_;
};

} // namespace whittle::engine
