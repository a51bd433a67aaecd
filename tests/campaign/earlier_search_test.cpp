#include "core/error.hpp"
#include "export/replay_command.hpp"
#include "files/documents.hpp"
#include "files/merge.hpp"
#include "support/engine.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

/// Returns what the first release reported on the `stack` example.
Report earlierReport()
{
    return std::get<Report>(readDocument(sourcePath("tests/files/fixtures/v1/stack-report.json")));
}

std::string errorOf(const std::function<void()>& action)
{
    try {
        action();
    } catch (const Error& error) {
        return error.what();
    }
    return {};
}

} // namespace

class EarlierSearchTest : public QObject {
    Q_OBJECT

private slots:
    void aReportRemembersItsSearchThroughAFile()
    {
        Report report = earlierReport();
        QCOMPARE(report.tests.at(0).parameters.search, firstSearch);
        QVERIFY(std::get<Report>(parseDocument(reportJson(report))) == report);
        report.tests = {runTest(examplePlugin("stack-fixed"), "stack")};
        QCOMPARE(std::get<Report>(parseDocument(reportJson(report))).tests.at(0).parameters.search, currentSearch);
    }

    void itsFailureReplaysByItsStepsAndNotItsSeed()
    {
        const TestReport test = earlierReport().tests.at(0);
        const Failure& failure = test.failures.at(0);
        QVERIFY(Campaign({examplePlugin("stack")}, {}).replay("stack", failure.shrunk.input).violation);
        const std::string command = replayCommand({"stack.so"}, test, failure);
        QVERIFY2(has(command, "replay -") && !has(command, "--seed"), command.c_str());
    }

    void itsRunsAreNotRebuilt()
    {
        const Campaign campaign({examplePlugin("stack")}, {});
        const SearchParameters parameters = earlierReport().tests.at(0).parameters;
        QVERIFY(has(errorOf([&] { campaign.traceRun("stack", parameters, 1); }), "Another release"));
        const auto visit = [](const RunSummary&) { return true; };
        QVERIFY(has(errorOf([&] { campaign.visitRuns("stack", parameters, 1, visit); }), "Another release"));
    }

    void shardsOfDifferentSearchesDoNotMerge()
    {
        std::vector<ShardReport> shards{{"1.json", earlierReport()}, {"2.json", earlierReport()}};
        shards[0].report.shard = {1, 2};
        shards[1].report.shard = {2, 2};
        QCOMPARE(mergeShards(shards, Missing::Refused).tests.at(0).parameters.search, firstSearch);
        shards[1].report.tests[0].parameters.search = currentSearch;
        QVERIFY(has(errorOf([&] { mergeShards(shards, Missing::Refused); }), "the release of Whittle"));
    }
};

QTEST_APPLESS_MAIN(EarlierSearchTest)
#include "earlier_search_test.moc"
