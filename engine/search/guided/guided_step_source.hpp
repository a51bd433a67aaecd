#pragma once

#include "search/guided/feature_pool.hpp"
#include "search/guided/text_answers.hpp"
#include "search/random_step_source.hpp"

namespace whittle::engine {

/// The strategy of a test with instrumentation or hints. Half of its runs are blind, exactly as RandomStepSource makes
/// them. The others edit and continue a kept case, and then may answer a few of its comparisons, one after another.
class GuidedStepSource : public RandomStepSource {
public:
    GuidedStepSource(Instance& instance, const SearchParameters& parameters, StatisticsCounter& counter,
                     FeaturePool& pool, CoverageRecorder& recorder);

    void beginRun(std::uint64_t run, StatisticsCounter::Arguments arguments) override;
    bool tryAgain() override;
    Prepared drawStart() override;
    Prepared next(std::uint8_t thread) override;

private:
    /// A number that was moved by the gap of a comparison. If that falls short, two points give the slope.
    struct Trial {
        ChoicePosition position;
        long double amount = 0;
        long double gap = 0;
        Observation comparison;
        bool wantsLeft = true;
    };

    Tape chooseKept();
    void planProperty();
    void planSteps();
    /// Gets ready to play the plan, and then `freshSteps` more.
    void beginCase(std::size_t freshSteps);

    bool followUpTrial(std::span<const Observation> comparisons);
    const Observation& chooseComparison(std::span<const Observation> comparisons);
    bool answer(const Observation& comparison);
    bool answerDirectly(const Mismatch& mismatch, const ChoicePositions& numbers);

    FeaturePool& pool_;
    CoverageRecorder& recorder_;
    TapeChoiceSource copiedChoices_;
    TextAnswers textAnswers_;

    Tape plan_;
    bool keepsStart_ = true;
    std::size_t nextPlanned_ = 0;
    /// The number of the step whose comparisons are answered next.
    std::uint32_t focus_ = 0;
    unsigned answersLeft_ = 0;
    std::optional<Trial> trial_;
};

} // namespace whittle::engine
