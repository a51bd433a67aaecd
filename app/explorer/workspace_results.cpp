// The methods of Workspace that record what runs and replays have found. workspace.cpp has those for files.
#include "app/explorer/workspace.hpp"

namespace whittle::explorer {

namespace {

/// Clears the test's results for a new report, and keeps the old statistics for comparison.
void beginReport(TestState& test, int reportId)
{
    if (test.report && test.report->statistics.steps > 0) {
        auto previous = std::make_shared<engine::TestReport>();
        previous->test = test.report->test;
        previous->statistics = test.report->statistics;
        test.previous = previous;
    }
    test = {.info = test.info, .previous = test.previous, .reportId = reportId, .weights = test.weights};
}

} // namespace

void Workspace::markWaiting(const TestKey& key)
{
    if (OpenFile* file = editableFile(key.source))
        for (TestState& test : file->tests)
            if (!key.test || test.info.name == *key.test)
                test.waiting = true;
    notifyChanged();
}

void Workspace::markIdle(int id)
{
    if (OpenFile* file = editableFile(id)) {
        for (TestState& test : file->tests) {
            test.waiting = false;
            test.stage = engine::Stage::Done;
            for (ShownCase& extra : test.extraCases)
                extra.shrinking = false;
        }
    }
    notifyChanged();
}

void Workspace::markAllIdle()
{
    const Batch batch(*this);
    for (const OpenFile& file : files_)
        markIdle(file.id);
}

void Workspace::recordReport(int id, const std::shared_ptr<const engine::Report>& report, engine::Stage stage)
{
    if (OpenFile* file = editableFile(id)) {
        for (const engine::TestReport& result : report->tests) {
            TestState* test = findTest(*file, result.test.name);
            if (!test) // The run was requested before the plugin's tests had been listed.
                test = &file->tests.emplace_back(TestState{.info = result.test});
            if (test->waiting || !test->report)
                beginReport(*test, newId());
            test->report = {report, &result};
            const bool isLast = &result == &report->tests.back();
            test->stage = isLast ? stage : engine::Stage::Done;
        }
    }
    notifyChanged();
}

void Workspace::recordLog(const TestKey& key, const QString& log)
{
    if (TestState* test = editableTest(key))
        test->log = log;
    notifyChanged();
}

void Workspace::recordOutcome(const TestKey& key, engine::SavedOutcome::State outcome)
{
    if (TestState* test = editableTest(key))
        test->outcome = outcome;
    notifyChanged();
}

void Workspace::recordSavedOutcomes(const engine::TestReport& report, const engine::Subject& subject)
{
    for (const engine::SavedOutcome& outcome : report.saved) {
        for (OpenFile& file : files_) {
            // The subject must match, because a test of the same name in another plugin says nothing about this
            // failure.
            if (file.kind == OpenFile::Kind::Saved && file.path.filename() == outcome.file.filename() &&
                file.subject == subject && !file.tests.empty())
                file.tests.front().outcome = outcome.state;
        }
    }
    notifyChanged();
}

void Workspace::addCase(const TestKey& key, const ShownCase& shown)
{
    if (TestState* test = editableTest(key))
        addExtraCase(*test, shown);
    notifyChanged();
}

void Workspace::recordStates(const TestKey& key, ShownCase read)
{
    read.readingId = newId();
    if (TestState* test = editableTest(key))
        addReadCase(*test, read);
    notifyChanged();
}

void Workspace::chooseCase(const TestKey& key, const QString& caseKey)
{
    if (TestState* test = editableTest(key))
        test->chosen = caseKey;
    notifyChanged();
}

void Workspace::setWeights(const TestKey& key, const widgets::Weights& weights)
{
    if (TestState* test = editableTest(key))
        test->weights = weights;
}

} // namespace whittle::explorer
