#include "campaign/campaign.hpp"
#include "export/terminal.hpp"
#include "sdk/steps.hpp"
#include "support/paths.hpp"

#include <QTest>
#include <boost/heap/binomial_heap.hpp>
#include <csignal>
#include <roaring/roaring.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <tsl/robin_map.h>
#include <unistd.h>

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

TestReport runExample(const QString& name, int seed, std::uint64_t runs, Seconds shrinkTime = Seconds{1.2})
{
    const Settings settings{.seed = std::to_string(seed), .runs = runs, .shrinkTime = shrinkTime};
    return Campaign({examplePlugin(name.toStdString())}, settings).run().tests.at(0);
}

// Each of these is true where the library has its bug.

bool robinMapLosesAKey()
{
    tsl::robin_map<int, int> map;
    map.emplace(3, 0);
    map.emplace(7, 0);
    map.erase(std::next(map.begin()), map.end());
    return map.find(map.begin()->first) == map.end();
}

bool binomialHeapLosesItsTop()
{
    boost::heap::binomial_heap<int> first;
    boost::heap::binomial_heap<int> second;
    first.push(1);
    for (const int value : {9, 0, 0, 0, 0, 0})
        second.push(value);
    first.merge(second);
    return first.top() != 9;
}

bool roaringCrashes()
{
    const pid_t child = fork();
    if (child == 0) {
        const rlimit noCore{0, 0};
        setrlimit(RLIMIT_CORE, &noCore);
        std::signal(SIGSEGV, SIG_DFL);
        roaring_bitmap_t* bitmap = roaring_bitmap_create();
        roaring_bitmap_add_range_closed(bitmap, 65533, 65535);
        roaring_bitmap_remove_run_compression(bitmap);
        _exit(0);
    }
    int status = 0;
    return waitpid(child, &status, 0) == child && WIFSIGNALED(status);
}

} // namespace

#define VERIFY_STATUS(test, expected) QVERIFY2((test).status == (expected), testText({}, test, Colour::Off).c_str())

class ExamplesTest : public QObject {
    Q_OBJECT

private slots:
    void eachFindsItsBugAndShrinksItToOneForm_data()
    {
        QTest::addColumn<QString>("steps");
        QTest::newRow("stack") << QString(R"(push(text="AAAAA"); )").repeated(3) + "clear()";
        QTest::newRow("files") << "file1 = open(); file2 = open(); file3 = open(); write(file=file3, byte=1); "
                                  "close(file=file1); read(file=file3)";
        QTest::newRow("crud") << R"(id1 = create(user={email: "a@a.aa", age: 0}); )"
                                 R"(update(id=id1, user={email: "a@a.ab", age: 0}); lookUp(email="a@a.aa"))";
        QTest::newRow("pool")
            << "lease1 = acquire(); release(lease=lease1); lease2 = acquire(); readReleased(lease=lease1)";
        QTest::newRow("lru") << R"(put(key="a", value=0); put(key="b", value=0); put(key="a", value=0); )"
                                R"(put(key="c", value=0); put(key="d", value=0); get(key="a"))";
        QTest::newRow("transactions") << "begin(); set(key=0, value=0); set(key=0, value=0); rollback()";
        QTest::newRow("list") << "start(numbers=[1, 1]); remove(number=1)";
        QTest::newRow("immutable") << "type A; undo(); type A";
    }

    void eachFindsItsBugAndShrinksItToOneForm()
    {
        QFETCH(QString, steps);
        for (int seed = 1; seed <= 5; ++seed) {
            const TestReport test = runExample(QTest::currentDataTag(), seed, 200);
            VERIFY_STATUS(test, Status::Failed);
            QCOMPARE(stepsOf(test.failures.front().shrunk), steps);
        }
    }

    void thoseWithNoSequentialBugPassWithNoWarning_data()
    {
        QTest::addColumn<QString>("name");
        for (const char* name :
             {"stack-fixed", "lru-fixed", "files-fixed", "crud-fixed", "pool-fixed", "transactions-fixed", "list-fixed",
              "immutable-fixed", "sqlite", "counter", "counter-fixed", "cache", "cache-fixed", "queue", "queue-fixed",
              "locks", "locks-fixed"})
            QTest::newRow(name) << name;
    }

    void thoseWithNoSequentialBugPassWithNoWarning()
    {
        QFETCH(QString, name);
        const TestReport test = runExample(name, 1, 500);
        VERIFY_STATUS(test, Status::Passed);
        QVERIFY2(test.warnings.empty(), testText({}, test, Colour::Off).c_str());
    }

    void robinMapsBugIsFoundInFourSteps()
    {
        if (!robinMapLosesAKey())
            QSKIP("This robin-map finds the key that survives the erasure of a range: the bug is fixed.");
        const TestReport test = runExample("robin-map", 1, 100'000, Seconds{3});
        VERIFY_STATUS(test, Status::Failed);
        const std::vector<Step>& steps = test.failures.front().shrunk.input.steps;
        QCOMPARE(steps.size(), 4U);
        QCOMPARE(steps[2].command, "eraseRange");
    }

    void theBinomialHeapsBugIsFoundInEightSteps()
    {
        if (!binomialHeapLosesItsTop())
            QSKIP("This Boost.Heap has the right top after a merge: the bug is fixed.");
        const TestReport test = runExample("binomial-heap", 1, 100'000, Seconds{3});
        VERIFY_STATUS(test, Status::Failed);
        const std::vector<Step>& steps = test.failures.front().shrunk.input.steps;
        QVERIFY(steps.size() <= 8);
        QCOMPARE(steps.back().command, "merge");
    }

    void roaringsCrashIsFoundInThreeStepsOrFewer()
    {
        if (!roaringCrashes())
            QSKIP("This CRoaring removes run compression from a run that ends at 65535: the bug is fixed.");
        const TestReport test = runExample("roaring", 1, 100'000, Seconds{30});
        VERIFY_STATUS(test, Status::Failed);
        QCOMPARE(test.failures.front().violation.kind, ViolationKind::Crash);
        const std::vector<Step>& steps = test.failures.front().shrunk.input.steps;
        QVERIFY(steps.size() <= 3);
        QCOMPARE(steps.back().command, "removeRunCompression");
    }
};

QTEST_GUILESS_MAIN(ExamplesTest)
#include "examples_test.moc"
