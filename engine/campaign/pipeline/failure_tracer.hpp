#pragma once

#include "campaign/pipeline/replay_timeout.hpp"
#include "campaign/test_context.hpp"

namespace whittle::engine {

/// Traces the cases of one failure, each in a fresh worker, and holds the timeout that suits them.
class FailureTracer {
public:
    /// `first` is the violation as it was first seen.
    FailureTracer(const TestContext& context, Violation first);

    TraceResult trace(const Tape& tape, Seconds stepTimeout, Symbols symbols);
    /// Traces under the current timeout. If a step before the one that hung is merely slow, lengthens the timeout and
    /// traces again.
    TraceResult traceOriginal(const Tape& tape);
    /// Traces quickly after the user has asked to stop. Throws Interrupted if that takes more than a moment.
    TraceResult traceAfterStop(const Tape& tape) const;

    /// How long the last call of `trace` took, including the start of its worker.
    Seconds lastDuration() const { return lastDuration_; }

    ReplayTimeout timeout;

private:
    const TestContext& context_;
    Violation first_;
    Seconds lastDuration_{0};
};

} // namespace whittle::engine
