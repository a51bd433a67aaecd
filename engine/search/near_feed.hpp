#pragma once

#include "search/random_feed.hpp"

namespace whittle::engine {

/// Invents short cases from the commands and values of a failing one: some afresh, some as a few edits of it.
class NearFeed : public RandomFeed {
public:
    NearFeed(Instance& instance, const Recipe& recipe, Tally& tally, const Tape& near);

    void beginNearRun(std::uint64_t run);
    Prepared drawStart() override;
    Prepared next(std::uint8_t thread) override;

private:
    void planEdits();

    const Tape& near_;
    TapeSource copies_;
    std::vector<double> userWeights_;
    bool keepsStart_ = false;
    /// What an edited case has yet to run, last first: a step to copy, or null for a new one.
    std::optional<std::vector<const TapeStep*>> plan_;
};

} // namespace whittle::engine
