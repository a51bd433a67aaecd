#include "files/documents.hpp"
#include "support/engine.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

TestReport runRange(const QString& test, int seed, std::uint64_t runs)
{
    return runTest(
        testPlugin("ranges"), test,
        {.seed = std::to_string(seed), .runs = runs, .shrinkTime = Seconds{600}, .isolation = Isolation::InProcess});
}

std::size_t longestIn(const Value& value)
{
    std::size_t longest = value.kind() == Value::Kind::String ? value.text().size() : value.items().size();
    for (const Value& item : value.items())
        longest = std::max(longest, longestIn(item));
    return longest;
}

} // namespace

class RangesTest : public QObject {
    Q_OBJECT

private slots:
    void aLongValueIsFoundInAHundredRunsAndShrinksToTheExactLength_data()
    {
        QTest::addColumn<std::size_t>("length");
        for (const char* name : {"41 of 4096 bytes", "41 of 4097 bytes", "100 of 10000 bytes", "5000 of 5000 bytes",
                                 "21 of 100 in a struct", "21 of 100 in an optional", "16 of 16 in a list of structs",
                                 "256 of 65536 through a one-byte length"})
            QTest::newRow(name) << std::size_t{std::stoul(name)};
    }
    void aLongValueIsFoundInAHundredRunsAndShrinksToTheExactLength()
    {
        QFETCH(std::size_t, length);
        for (int seed = 1; seed <= 20; ++seed) {
            const TestReport test = runRange(QTest::currentDataTag(), seed, 100);
            QCOMPARE(test.failures.size(), 1U);
            const std::vector<Step>& steps = test.failures[0].shrunk.input.steps;
            QCOMPARE(steps.size(), 1U);
            QCOMPARE(longestIn(steps[0].args.at(0).value), length);
            QVERIFY(test.failures[0].shrinking.stepsToFirstMinimum < 500);
        }
    }

    void rareNumbersAreFound()
    {
        for (int seed = 1; seed <= 20; ++seed) {
            QCOMPARE(runRange("a power of two in a far range", seed, 20'000).status, Status::Failed);
            QCOMPARE(runRange("a tiny real", seed, 20'000).status, Status::Failed);
        }
    }

    void nestedGeneratorsReachTheirBoundsAndThePowersOfTwo_data()
    {
        QTest::addColumn<int>("top");
        for (const TestInfo& test : Campaign({testPlugin("ranges")}, {}).list())
            if (test.name.starts_with("nesting"))
                QTest::newRow(test.name.c_str()) << std::stoi(test.name.substr(test.name.rfind(' ')));
    }
    void nestedGeneratorsReachTheirBoundsAndThePowersOfTwo()
    {
        QFETCH(int, top);
        // A depth of recursion has no round sizes.
        const bool isLength = !QByteArray(QTest::currentDataTag()).startsWith("nesting r");
        std::vector<int> wanted{1, top};
        for (int power = 4; isLength && power < top; power *= 2)
            wanted.insert(wanted.end(), {power - 1, power, power + 1});
        const TestReport test = runRange(QTest::currentDataTag(), 1, 8000);
        QCOMPARE(test.status, Status::Passed);
        QCOMPARE(test.statistics.limited, 0U);
        for (const int size : wanted)
            QVERIFY2(test.statistics.labels.contains(std::to_string(size)), qPrintable(QString::number(size)));
        QVERIFY(!test.statistics.labels.contains(std::to_string(top + 1)));
    }

    void aDeepValueSurvivesAFile()
    {
        const TestReport test = runRange("a deep tree", 1, 200);
        const auto replay = std::get<Replay>(parseDocument(replayJson(replayOf({}, test, test.failures.at(0)))));
        QVERIFY(Campaign({testPlugin("ranges")}, {}).replay(replay.test, replay.input).violation);
    }

    void aCaseStaysWithinTheLimitAndTheReportSaysWhatWasKeptOut_data()
    {
        QTest::addColumn<int>("runs");
        QTest::addColumn<bool>("warns");
        QTest::newRow("unbounded") << 10 << true;
        QTest::newRow("large elements") << 24 << true;
        QTest::newRow("large steps") << 1 << true;
        QTest::newRow("nested") << 200 << false;
        QTest::newRow("bushy") << 200 << false;
    }
    void aCaseStaysWithinTheLimitAndTheReportSaysWhatWasKeptOut()
    {
        QFETCH(int, runs);
        QFETCH(bool, warns);
        const TestReport test = runRange(QTest::currentDataTag(), 1, static_cast<std::uint64_t>(runs));
        QVERIFY2(test.status == Status::Passed, test.error.c_str());
        QCOMPARE(has(test.warnings, "longest declared lengths were not tried"), warns);
    }
};

QTEST_APPLESS_MAIN(RangesTest)
#include "ranges_test.moc"
