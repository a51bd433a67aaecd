#pragma once

#include "campaign/confirm/heap_dependence.hpp"
#include "campaign/pipeline/found_failure.hpp"
#include "campaign/publisher.hpp"
#include "campaign/test_context.hpp"
#include "shrink/candidate_tester.hpp"

namespace whittle::engine {

/// Keeps one failure's entry in the report, and its saved file, up to date while it is confirmed and shrunk.
/// It runs nothing itself.
class FailureRecord {
public:
    /// Adds the failure to the publisher's current test.
    FailureRecord(const TestContext& context, Publisher& publisher, const FoundFailure& found);

    Failure& failure() { return publisher_.test().failures.back(); }
    Publisher& publisher() { return publisher_; }

    /// Makes this trace both the original case and the best so far.
    void setOriginal(const TraceResult& traced, const Violation& target);
    /// Makes this trace the best case so far. If the trace did not fail as `target`, the failure keeps `target`.
    void setShrunk(const TraceResult& traced, const Violation& target);
    /// Goes back to showing the original case.
    void revertToOriginal(const Violation& target);

    /// A recorded case names its heap only if the failure depends on it. Call this before recording the case.
    void setHeapDependence(HeapDependence dependence) { heapDependence_ = dependence; }
    /// Notes another way in which the same case fails.
    void addOtherWay(const Violation& violation);

    /// Writes the best case to the folder of saved failures, if the settings name one.
    void save();
    /// Adds the hints and warnings, and saves the failure a last time.
    void finish(const FoundFailure& found, const ShrinkEvidence& evidence);
    /// Replaces the failure with a warning that it was seen just once.
    void withdrawAsUnconfirmed(const FoundFailure& found);
    /// Takes the failure out of the report, for another to replace it. Returns its saved file, if it has one.
    std::filesystem::path withdraw();

private:
    const TestContext& context_;
    Publisher& publisher_;
    /// Set if showing a value crashed or hung in the trace of the best case.
    std::optional<Violation> showViolation_;
    HeapDependence heapDependence_ = HeapDependence::None;
};

} // namespace whittle::engine
