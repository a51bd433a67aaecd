#pragma once

#include "search/random_step_source.hpp"

namespace whittle::engine {

/// Invents short cases from the commands and values of a failing one: some afresh, some as a few edits of it.
class NearbyStepSource : public RandomStepSource {
public:
    NearbyStepSource(Instance& instance, const SearchParameters& parameters, StatisticsCounter& counter,
                     const Tape& near);

    void beginNearRun(std::uint64_t run);
    Prepared drawStart() override;
    Prepared next(std::uint8_t thread) override;

private:
    void planEdits();

    const Tape& near_;
    TapeChoiceSource copies_;
    std::vector<double> userWeights_;
    bool keepsStart_ = false;
    /// What an edited case has yet to run, last first: a step to copy, or null for a new one.
    std::optional<std::vector<const TapeStep*>> plan_;
};

} // namespace whittle::engine
