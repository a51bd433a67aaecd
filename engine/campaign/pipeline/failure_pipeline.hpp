#pragma once

#include "campaign/pipeline/failure_record.hpp"
#include "campaign/pipeline/failure_tracer.hpp"

#include <deque>

namespace whittle::engine {

/// Takes the failures of one test from their first sighting to the report.
class FailurePipeline {
public:
    FailurePipeline(const TestContext& context, Publisher& publisher) : context_(context), publisher_(publisher) {}

    /// Confirms, saves, shrinks and traces a failure, and adds it to the publisher's test. Then does the same for each
    /// other failure that came to light on the way. One that the test already has is skipped.
    /// A stop throws Interrupted, and leaves the best case so far in the report and on disk.
    void process(FoundFailure found);

    /// Returns true if this failure has been reported, and is known to leave its worker fit for further runs.
    bool isKnownToBeHarmless(const Violation& violation) const;

private:
    const Failure* reported(const Violation& violation) const;
    bool separateSequentialFailure(FoundFailure& found);
    void processOne(FoundFailure found);
    void shrink(const FoundFailure& found, FailureRecord& record, FailureTracer& tracer);
    void findSuspects(const Tape& shrunk, Failure& failure, Seconds timeout);
    void explainUnrepeated(const FoundFailure& found, FailureRecord& record);
    bool searchOnForStandalone(const FoundFailure& found, FailureRecord& record);
    void foldIntoEarlierFailure();
    void mentionFurtherFailures();

    const TestContext& context_;
    Publisher& publisher_;
    std::deque<FoundFailure> waiting_;
    /// Failures that were seen while shrinking, and are not shrunk themselves.
    std::vector<Violation> further_;
    unsigned unconfirmedHangs_ = 0;
};

/// A failure in a fixture is an error of the test. This returns its message.
std::string fixtureFailureText(const Violation& violation);

} // namespace whittle::engine
