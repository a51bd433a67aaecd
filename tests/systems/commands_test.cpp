// Commands whose results the SUT chooses, that throw, that give several handles, or that keep to a thread.
#include "support/text.hpp"

#include <QTest>
#include <map>
#include <set>
#include <thread>
#include <whittle/check.hpp>

namespace gen = whittle::gen;
using whittle::Result;

namespace {

using Items = std::set<int>;

QString stepsOf(const Result& result)
{
    QStringList steps;
    for (const Result::Step& step : result.shrunk)
        steps << QString::fromStdString(step.text);
    return result.error.empty() ? steps.join(' ') : QString::fromStdString(result.error);
}

enum class Bug : std::uint8_t { None, KeepsItem, Race };

struct Bag {
    Bug bug;
    whittle::Mutex mutex{};
    Items items{};

    std::optional<int> take()
    {
        std::unique_lock lock(mutex);
        if (items.empty())
            return std::nullopt;
        const int item = *std::next(items.begin(), std::ssize(items) / 2);
        if (bug == Bug::Race) {
            lock.unlock();
            lock.lock();
        }
        if (bug != Bug::KeepsItem)
            items.erase(item);
        return item;
    }
};

auto bagTest(Bug bug)
{
    auto test = whittle::stateful<Items, Bag>("bag");
    test.model([] { return Items{}; }).sut([bug] { return Bag{bug}; });
    test.command("put")
        .forall("item", gen::integer(0, 9))
        .exec([](int item, Bag& bag) {
            const std::lock_guard lock(bag.mutex);
            bag.items.insert(item);
        })
        .next([](int item, Items& model) { model.insert(item); });
    test.command("take").exec([](Bag& bag) { return bag.take(); }).accept([](Items& model, std::optional<int> got) {
        return got ? model.erase(*got) == 1 : model.empty();
    });
    return test;
}

/// `at` throws `Thrown` from index `size + slack` on, and the test expects std::out_of_range from `size` on.
template <class Thrown>
Result checkAt(int slack, unsigned threads = 1)
{
    auto test = whittle::stateful<int, std::atomic<int>>("at");
    test.model([] { return 0; }).sut([] { return std::atomic<int>(0); });
    test.command("grow").exec([](std::atomic<int>& size) { ++size; }).next([](int& size) { ++size; });
    test.command("at")
        .forall("index", gen::integer(0, 5))
        .exec([slack](int index, std::atomic<int>& size) { return index < size + slack ? index : throw Thrown("no"); })
        .template throws<std::out_of_range>([](int index, int size) { return index >= size; })
        .expect([](int index, int) { return index; });
    return test.check({.seed = 1, .threads = threads, .shrinkSeconds = 3});
}

} // namespace

class CommandsTest : public QObject {
    Q_OBJECT

private slots:
    void anyAcceptedResultPassesAndAWrongOneShrinks()
    {
        for (const unsigned threads : {1U, 2U, 3U})
            QCOMPARE(stepsOf(bagTest(Bug::None).check({.seed = 1, .threads = threads})), "");
        const Result kept = bagTest(Bug::KeepsItem).check({.seed = 1, .shrinkSeconds = 3});
        QCOMPARE(stepsOf(kept), "put(item=0) take() take()");
        QCOMPARE(kept.message, "the result 0 was not accepted");
    }

    void aRaceBetweenAcceptedResultsIsFound()
    {
        QVERIFY(bagTest(Bug::Race).check({.seed = 1}).passed());
        const Result result = bagTest(Bug::Race).check({.seed = 1, .numRuns = 1000, .threads = 2, .shrinkSeconds = 3});
        QCOMPARE(result.kind, "not-linearizable");
        QCOMPARE(stepsOf(result), "put(item=0) take() take()");
    }

    void noBranchHoldsAPreconditionThatAChosenResultCouldBreak()
    {
        auto test = bagTest(Bug::None);
        test.command("first").pre([](const Items& model) { return !model.empty(); }).exec([](Bag& bag) {
            const std::lock_guard lock(bag.mutex);
            WHITTLE_CHECK(!bag.items.empty());
        });
        const Result result = test.check({.seed = 1, .numRuns = 500, .threads = 2});
        QVERIFY2(result.passed() && result.coverage.at("first").run > 0, result.text.c_str());
    }

    void acceptBesideNextIsAMistake()
    {
        auto test = bagTest(Bug::None);
        test.command("both").exec([](Bag&) { return 1; }).accept([](Items&, int) { return true; }).next([](Items&) {});
        VERIFY_HAS(test.check().error, "has accept beside expect or next");
    }

    void anExpectedExceptionMustComeExactlyWhenItIsExpected()
    {
        for (const unsigned threads : {1U, 2U})
            QCOMPARE(stepsOf(checkAt<std::out_of_range>(0, threads)), "");
        const Result missing = checkAt<std::out_of_range>(1);
        QCOMPARE(stepsOf(missing), "at(index=0)");
        QCOMPARE(missing.message, "expected a throw of std::out_of_range, got a return");
        const Result early = checkAt<std::out_of_range>(-1);
        QCOMPARE(stepsOf(early), "grow() at(index=0)");
        QCOMPARE(early.kind, "exception");
        VERIFY_HAS(checkAt<std::runtime_error>(0).message, "threw std::runtime_error");
        QVERIFY(checkAt<std::out_of_range>(1, 2).failed());
    }

    void eachHandleOfAResultHasItsOwnReference()
    {
        using Ends = std::map<whittle::Ref<int>, bool>;
        const auto check = [](int wrongEnd, unsigned threads) {
            auto test = whittle::stateful<Ends, std::atomic<int>>("pipes");
            test.model([] { return Ends{}; }).sut([] { return std::atomic<int>(0); });
            test.command("pipe")
                .exec([](std::atomic<int>& next) {
                    const int first = next.fetch_add(2);
                    return std::pair(first, first + 1);
                })
                .next([](Ends& model, whittle::Ref<int> reading, whittle::Ref<int> writing) {
                    model[reading] = false;
                    model[writing] = true;
                });
            test.command("canWrite")
                .forall("end", [](const Ends& model) { return gen::keyOf(model); })
                .exec([wrongEnd](int end, std::atomic<int>&) { return end % 2 == 1 && end != wrongEnd; })
                .expect([](whittle::Ref<int> end, const Ends& model) { return model.at(end); });
            return test.check({.seed = 1, .threads = threads, .shrinkSeconds = 3});
        };
        QCOMPARE(stepsOf(check(-1, 1)), "");
        QCOMPARE(stepsOf(check(-1, 2)), "");
        QCOMPARE(stepsOf(check(3, 1)), "end1 = pipe() end2 = pipe() canWrite(end=(end2, 1))");
    }

    void commandsKeepToTheirThreads()
    {
        struct Seen {
            std::mutex mutex;
            std::map<std::string, std::set<std::thread::id>> threads;
        };
        Seen seen;
        int runsWithBoth = 0;
        const auto noting = [&](const char* name) {
            return [&seen, name](int&) {
                const std::lock_guard lock(seen.mutex);
                seen.threads[name].insert(std::this_thread::get_id());
            };
        };
        auto test = whittle::stateful<int, int>("threads");
        test.model([] { return 0; }).sut([] { return 0; });
        test.onCleanup([&] {
            auto& threads = seen.threads;
            for (auto& [command, ids] : threads)
                ids.erase(std::this_thread::get_id());
            WHITTLE_CHECK((threads["reopen"].empty() && threads["spare"].empty()));
            WHITTLE_CHECK(std::max(threads["produce"].size(), threads["consume"].size()) <= 1U);
            WHITTLE_CHECK((threads["produce"].empty() || threads["produce"] != threads["consume"]));
            runsWithBoth += !threads["produce"].empty() && !threads["consume"].empty() ? 1 : 0;
            threads.clear();
        });
        test.command("produce").onThread(1).exec(noting("produce"));
        test.command("consume").onThread(2).exec(noting("consume"));
        test.command("spare").onThread(3).exec(noting("spare"));
        test.command("reopen").sequential().run([&](int&, int& sut) { noting("reopen")(sut); });
        const Result result = test.check({.seed = 1, .threads = 2});
        QVERIFY2(result.passed(), result.text.c_str());
        VERIFY_HAS(result.text, "\"spare\" is kept to thread 3, so it never ran in a branch");
        QVERIFY(runsWithBoth > 10);
    }

    void scratchFoldersAndFixturesWorkInThisProcess()
    {
        QVERIFY_THROWS_EXCEPTION(std::logic_error, whittle::scratch());
        const auto made = std::make_shared<int>(0);
        const auto fixture = whittle::fixture([made] { return ++*made; });
        std::filesystem::path folder;
        auto test = whittle::stateful<int>("scratch");
        test.sut([&] {
            folder = whittle::scratch();
            WHITTLE_CHECK(std::filesystem::create_directory(folder / "once"));
            return *fixture;
        });
        test.command("ask").run(
            [&](int&) { std::thread([&] { WHITTLE_CHECK(whittle::scratch() == folder); }).join(); });
        QVERIFY(test.check({.numRuns = 10}).passed());
        QVERIFY(!folder.empty() && !std::filesystem::exists(folder));
        QCOMPARE(*made, 1);
    }

    void leaksThatCannotBeCheckedAreAWarning()
    {
        VERIFY_HAS(bagTest(Bug::None).checkLeaks().check({.numRuns = 5}).text, "Leaks were not checked");
    }
};

QTEST_GUILESS_MAIN(CommandsTest)
#include "commands_test.moc"
