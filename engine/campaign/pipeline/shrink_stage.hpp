#pragma once

#include "campaign/pipeline/failure_record.hpp"
#include "campaign/pipeline/failure_tracer.hpp"
#include "campaign/pipeline/parallel_case_runner.hpp"
#include "shrink/shrinker.hpp"

namespace whittle::engine {

/// Shrinks a confirmed failure, shows the best case as it improves, and checks the result in a fresh worker.
class ShrinkStage {
public:
    ShrinkStage(const TestContext& context, const FoundFailure& found, FailureRecord& record, FailureTracer& tracer);

    /// Returns false if the failure was a hang that only a shortened timeout had seemed to confirm.
    /// After a stop it records the best case so far, and throws Interrupted.
    bool run();
    /// What the candidates showed besides this failure.
    const ShrinkEvidence& evidence() const { return evidence_; }
    /// Other failures that candidates showed only in a used worker.
    const std::vector<Violation>& unrepeated() const { return runner_->unrepeated(); }
    const Tape& best() const { return shrinker_->best(); }

private:
    using Clock = std::chrono::steady_clock;

    bool runRounds();
    void shrinkOnce(WorkerCaseRunner::Options options, Seconds time);
    bool verifyBest();
    bool verifyOn(const Tape& tape, HeapDependence dependence);
    void showProgress();
    void recordBestAfterStop();

    const TestContext& context_;
    const FoundFailure& found_;
    FailureRecord& record_;
    FailureTracer& tracer_;
    std::optional<ParallelCaseRunner> runner_;
    std::optional<Shrinker> shrinker_;
    ShrinkEvidence evidence_;
    /// Set while the shrinker has a better case than the record shows.
    bool recordIsBehind_ = false;
    Clock::time_point nextUpdate_;
};

} // namespace whittle::engine
