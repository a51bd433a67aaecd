#pragma once

#include "execute/draw/tape_choice_source.hpp"
#include "execute/draw/value_choice_source.hpp"
#include "execute/instance.hpp"

namespace whittle::engine {

/// Where a case's steps come from: chance, a tape, or values. Each call prepares a step in the instance.
/// Blocked means that the feed has no more for that thread.
class StepSource {
public:
    explicit StepSource(Instance& instance) : instance_(instance) {}
    StepSource(const StepSource&) = delete;
    virtual ~StepSource() = default;

    virtual Prepared drawStart() = 0;
    virtual Prepared next(std::uint8_t thread) = 0;
    /// The step just prepared cannot join its branch, and has left the journal.
    virtual void veto(std::uint8_t thread, std::string_view reason) = 0;

    Instance& instance() const { return instance_; }

    /// Set when the case as written cannot be run.
    std::optional<Refusal> refusal;

protected:
    Instance& instance_;
};

/// A feed whose steps are all known beforehand.
class StoredStepSource : public StepSource {
protected:
    template <class Steps>
    StoredStepSource(Instance& instance, const Steps& steps) : StepSource(instance)
    {
        for (std::size_t i = steps.size(); i-- > 0;)
            if (steps[i].thread < waiting_.size())
                waiting_[steps[i].thread].push_back(i);
    }

    /// Moves `current_` to the thread's next step; false when it has none.
    bool advance(std::uint8_t thread);
    /// A search evaluates labels and varying weights between steps, so a replay must meet their faults too.
    bool probeTestCode();

    std::size_t current_ = 0;

private:
    std::array<std::vector<std::size_t>, limits::threads + 1> waiting_;
};

/// Leaves out each step that is blocked. Preparing a step changes nothing, so that is the same as running the
/// tape again without it.
class TapeStepSource : public StoredStepSource {
public:
    TapeStepSource(Instance& instance, const Tape& tape)
        : StoredStepSource(instance, tape.steps), tape_(tape), source_(instance.journal())
    {
    }

    Prepared drawStart() override { return instance_.drawStart(source_.reading(tape_.start)); }
    Prepared next(std::uint8_t thread) override;
    void veto(std::uint8_t, std::string_view) override { blocked.push_back(tape_.steps[current_].command); }

    /// The commands of the steps left out.
    std::vector<std::uint32_t> blocked;

private:
    const Tape& tape_;
    TapeChoiceSource source_;
};

/// Runs exactly what is written, or refuses.
class CaseStepSource : public StoredStepSource {
public:
    CaseStepSource(Instance& instance, const Case& input)
        : StoredStepSource(instance, input.steps), input_(input), source_(instance.journal())
    {
    }

    Prepared drawStart() override;
    Prepared next(std::uint8_t thread) override;
    void veto(std::uint8_t thread, std::string_view reason) override;

private:
    template <class Draw>
    Prepared read(std::size_t number, const Fields& values, const std::vector<std::string>& names, Draw draw);
    Prepared refuse(Refusal::Kind kind, std::size_t number, const std::string& reason);

    const Case& input_;
    ValueChoiceSource source_;
};

} // namespace whittle::engine
