#pragma once

#include "execute/draw/tape_choice_source.hpp"
#include "execute/draw/value_choice_source.hpp"
#include "execute/instance.hpp"

namespace whittle::engine {

/// Supplies the steps of one case to play(). Subclasses take them from random choices, a Tape or a Case.
/// play() calls drawStart() once and then next() repeatedly. Each call prepares the start or a step in the instance.
/// next() returns Blocked when the source has no more steps for that thread.
class StepSource {
public:
    explicit StepSource(Instance& instance) : instance_(instance) {}
    StepSource(const StepSource&) = delete;
    virtual ~StepSource() = default;

    virtual Prepared drawStart() = 0;
    virtual Prepared next(std::uint8_t thread) = 0;
    /// Tells the source that the step just prepared cannot join its branch, and has been removed from the journal.
    virtual void rejectStep(std::uint8_t thread, std::string_view reason) = 0;

    Instance& instance() const { return instance_; }

    /// Set when the case as written cannot be run.
    std::optional<Refusal> refusal;

protected:
    Instance& instance_;
};

/// A source whose steps are all known beforehand.
class StoredStepSource : public StepSource {
protected:
    template <class Steps>
    StoredStepSource(Instance& instance, const Steps& steps) : StepSource(instance)
    {
        for (std::size_t i = steps.size(); i-- > 0;)
            if (steps[i].thread < waiting_.size())
                waiting_[steps[i].thread].push_back(i);
    }

    /// Moves `current_` to the thread's next step. Returns false if there is none.
    bool advance(std::uint8_t thread);
    /// Evaluates the state labels and varying weights, and returns false on a violation.
    /// A search evaluates them between steps, so a replay must do so too in order to meet the same violations.
    bool probeTestCode();

    std::size_t current_ = 0;

private:
    /// Holds the indices of each thread's remaining steps, with the next one at the back.
    std::array<std::vector<std::size_t>, limits::threads + 1> waiting_;
};

/// Replays a Tape, and skips each step that is blocked.
/// Preparing a step changes nothing, so skipping it is the same as running the tape again without it.
class TapeStepSource : public StoredStepSource {
public:
    TapeStepSource(Instance& instance, const Tape& tape)
        : StoredStepSource(instance, tape.steps), tape_(tape), choices_(instance.journal())
    {
    }

    Prepared drawStart() override { return instance_.drawStart(choices_.reading(tape_.start)); }
    Prepared next(std::uint8_t thread) override;
    void rejectStep(std::uint8_t, std::string_view) override { blocked.push_back(tape_.steps[current_].command); }

    /// The commands of the steps that were skipped.
    std::vector<std::uint32_t> blocked;

private:
    const Tape& tape_;
    TapeChoiceSource choices_;
};

/// Replays a Case exactly as it is written. If that is impossible, it stops and sets `refusal`.
class CaseStepSource : public StoredStepSource {
public:
    CaseStepSource(Instance& instance, const Case& input)
        : StoredStepSource(instance, input.steps), input_(input), choices_(instance.journal())
    {
    }

    Prepared drawStart() override;
    Prepared next(std::uint8_t thread) override;
    void rejectStep(std::uint8_t thread, std::string_view reason) override;

private:
    template <class Draw>
    Prepared read(std::size_t number, const Fields& values, const std::vector<std::string>& names, Draw draw);
    Prepared refuse(Refusal::Kind kind, std::size_t number, const std::string& reason);

    const Case& input_;
    ValueChoiceSource choices_;
};

} // namespace whittle::engine
