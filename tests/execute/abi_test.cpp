// Both sides of the plugin interface must respect the `size` of each struct, and let no exception cross.
#include "core/error.hpp"
#include "execute/instance.hpp"
#include "execute/plugin.hpp"
#include "support/paths.hpp"

#include <whittle/spec_abi.h>

#include <QTest>
#include <cstring>
#include <sys/mman.h>
#include <unistd.h>

using namespace whittle::engine;
using whittle::testing::testPlugin;

namespace {

/// Makes the next allocation on this thread throw, in the plugin too.
thread_local bool failNextAllocation = false;

/// Returns a copy that has `size` bytes and ends at an unreadable page, so that reading past its size crashes.
template <class Struct>
Struct* resized(Struct original, std::size_t size)
{
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    auto* pages =
        static_cast<char*>(mmap(nullptr, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    if (pages == MAP_FAILED || mprotect(pages + page, page, PROT_NONE) != 0)
        qFatal("cannot make a guard page");
    std::memset(pages, 0xAB, page);
    original.size = size;
    return static_cast<Struct*>(std::memcpy(pages + page - size, &original, std::min(size, sizeof original)));
}

template <class Struct>
Struct* longer(const Struct& original)
{
    return resized(original, sizeof original + 32);
}

template <class Action>
QString errorOf(Action action)
{
    try {
        action();
    } catch (const Error& error) {
        return error.what();
    }
    return {};
}

/// The size to give each struct that a plugin publishes.
struct Sizes {
    std::size_t suite = sizeof(WhittleSuite);
    std::size_t test = sizeof(WhittleTest);
    std::size_t command = sizeof(WhittleCommand);
    std::size_t invariant = sizeof(WhittleInvariant);
    std::size_t label = sizeof(WhittleLabel);
    std::size_t concurrency = sizeof(WhittleConcurrency);
};

/// Normalises the suite's first test, with its first command, invariant and label, at the given sizes.
const WhittleSuite& normalisedAt(WhittleSuite suite, const Sizes& sizes)
{
    WhittleTest test = *suite.tests[0];
    const WhittleCommand* command = resized(*test.commands[0], sizes.command);
    const WhittleInvariant* invariant = resized(*test.invariants[0], sizes.invariant);
    const WhittleLabel* label = resized(*test.labels[0], sizes.label);
    test.commands = &command;
    test.commandCount = 1;
    test.invariants = &invariant;
    test.labels = &label;
    test.concurrency = resized(*test.concurrency, sizes.concurrency);
    const WhittleTest* resizedTest = resized(test, sizes.test);
    suite.tests = &resizedTest;
    return normaliseSuite(*resized(suite, sizes.suite));
}

/// A host that records what the plugin asks of it.
struct FakeHost {
    static FakeHost& from(void* self) { return *static_cast<FakeHost*>(self); }

    FakeHost()
    {
        draws.size = sizeof draws;
        draws.self = this;
        draws.integer = [](void*, std::uint64_t min, std::uint64_t, std::uint32_t) { return min; };
        draws.accept = [](void* self) { ++from(self).accepts; };
        draws.pick = [](void* self, const WhittlePool* pool) -> std::size_t {
            showElement(*pool, 0);
            ++from(self).finishedPicks;
            return 0;
        };
        table.size = sizeof table;
        table.self = this;
        table.phase = &phase;
        table.draws = &draws;
        table.fail = [](void* self, const WhittleFault* fault) {
            from(self).failure = std::string(viewOf(fault->message)).c_str();
        };
        table.label = [](void* self, WhittleText) { ++from(self).labels; };
        scheduler.size = sizeof scheduler;
        scheduler.self = this;
        scheduler.yield = [](void* self) { ++from(self).yields; };
    }

    WhittleHost table{};
    WhittleDraws draws{};
    WhittleScheduler scheduler{};
    std::uint32_t phase = 0;
    QString failure;
    int accepts = 0;
    int finishedPicks = 0;
    int labels = 0;
    int yields = 0;
};

constexpr WhittleStep addStep{.command = 0, .id = 1, .position = 0};
constexpr std::uint32_t pickCommand = 1;

} // namespace

void* operator new(std::size_t size)
{
    const bool fail = std::exchange(failNextAllocation, false);
    void* memory = fail ? nullptr : std::malloc(std::max<std::size_t>(size, 1));
    if (!memory)
        throw std::bad_alloc();
    return memory;
}

void operator delete(void* memory) noexcept
{
    std::free(memory);
}

void operator delete(void* memory, std::size_t) noexcept
{
    std::free(memory);
}

class AbiTest : public QObject {
    Q_OBJECT

    const WhittleSuite& suite_ = loadPlugin(testPlugin("longer-entry"));
    const WhittleTest& test_ = *suite_.tests[0];
    const TestInfo info_ = describeSuite(suite_).front();

    /// Returns an instance whose case has started. It is stopped and destroyed with the pointer.
    std::shared_ptr<void> started(const WhittleHost* host) const
    {
        void* instance = test_.create(test_.self, host);
        test_.draw(instance);
        test_.start(instance, WHITTLE_START_WHOLE);
        return {instance, [this](void* finished) {
                    test_.stop(finished);
                    test_.destroy(finished);
                }};
    }

    const WhittleBindings& bindings() const
    {
        constexpr std::string_view name = WHITTLE_BINDINGS_NAME;
        return *static_cast<const WhittleBindings*>(suite_.extension(suite_.self, {name.data(), name.size()}));
    }

private slots:
    void aLongerEntryLoadsAndAShorterOneIsRefused()
    {
        QCOMPARE(suite_.size, sizeof(WhittleSuite));
        QCOMPARE(info_.name, "counter");
        QVERIFY(errorOf([] { loadPlugin(testPlugin("shorter-entry")); }).contains("WhittlePlugin::load"));
    }

    void theHostReadsLongerStructs()
    {
        constexpr std::size_t size = 1024;
        const WhittleSuite& suite = normalisedAt(suite_, {size, size, size, size, size, size});
        const TestInfo info = describeSuite(suite).front();
        QCOMPARE(info.commands[0].weight, 3.0);
        QCOMPARE(info.commands[0].code, "sut += {amount};");
        QCOMPARE(info.invariants[0].code, "sut >= 0");
        QCOMPARE(info.labels[0].required, 0.5);
        QCOMPARE(suite.tests[0]->size, sizeof(WhittleTest));
        QCOMPARE(suite.tests[0]->concurrency->size, sizeof(WhittleConcurrency));
    }

    void theHostGivesMissingMembersDefaults()
    {
        const WhittleSuite& suite = normalisedAt(suite_, {.suite = offsetof(WhittleSuite, self),
                                                          .test = offsetof(WhittleTest, show),
                                                          .command = offsetof(WhittleCommand, weight),
                                                          .invariant = offsetof(WhittleInvariant, code),
                                                          .label = offsetof(WhittleLabel, ofStates)});
        const TestInfo info = describeSuite(suite).front();
        QCOMPARE(info.commands[0].weight, 1.0);
        QCOMPARE(info.commands[0].code, "");
        QCOMPARE(info.invariants[0].code, "");
        QCOMPARE(info.labels[0].required, 0.0);
        QVERIFY(!suite.extension(suite.self, {}));
        QVERIFY(!suite.tests[0]->concurrency);

        const JournalMemory journal;
        Instance instance(*suite.tests[0], info, *journal);
        ValueCapture capture;
        QVERIFY(instance.start(Instance::Mode::Whole));
        QVERIFY(!instance.show(WHITTLE_SHOW_SUT, capture));
        instance.stop();

        QVERIFY(
            !normalisedAt(suite_, {.concurrency = offsetof(WhittleConcurrency, advanceCall)}).tests[0]->concurrency);
    }

    void theHostNamesAMissingRequiredMember()
    {
        const auto errorAt = [&](const Sizes& sizes) { return errorOf([&] { normalisedAt(suite_, sizes); }); };
        QVERIFY(errorAt({.suite = offsetof(WhittleSuite, testCount)}).contains("WhittleSuite::testCount"));
        QVERIFY(errorAt({.test = offsetof(WhittleTest, stop)}).contains("WhittleTest::stop"));
        QVERIFY(errorAt({.command = offsetof(WhittleCommand, name)}).contains("WhittleCommand::name"));
        QVERIFY(errorAt({.invariant = offsetof(WhittleInvariant, name)}).contains("WhittleInvariant::name"));
        QVERIFY(errorAt({.label = offsetof(WhittleLabel, name)}).contains("WhittleLabel::name"));
    }

    void theHostReadsAFaultThroughItsSize()
    {
        const JournalMemory journal;
        const Instance instance(test_, info_, *journal);
        WhittleFault fault{};
        fault.message = {"wrong", 5};
        fault.expected = {"1", 1};
        const Violation fromShorter = instance.violationFrom(*resized(fault, offsetof(WhittleFault, expected)));
        QCOMPARE(fromShorter.message, "wrong");
        QCOMPARE(fromShorter.expected, "");
        QCOMPARE(instance.violationFrom(*longer(fault)).expected, "1");
    }

    void thePluginUsesOnlyTheMembersThatTheHostHas_data()
    {
        QTest::addColumn<bool>("isLonger");
        QTest::newRow("shorter") << false;
        QTest::newRow("longer") << true;
    }

    void thePluginUsesOnlyTheMembersThatTheHostHas()
    {
        QFETCH(bool, isLonger);
        const auto resize = [&](const auto& table) {
            return isLonger ? longer(table) : resized(table, sizeof table - sizeof(void*));
        };
        FakeHost fake;
        fake.table.draws = resize(fake.draws);
        const WhittleHost* host = isLonger ? longer(fake.table) : resized(fake.table, offsetof(WhittleHost, label));
        const auto instance = started(host);
        QCOMPARE(test_.prepare(instance.get(), addStep.command), WHITTLE_OK);
        void* call = test_.concurrency->keepCall(instance.get(), &addStep);
        QCOMPARE(test_.concurrency->execCall(call, host, resize(fake.scheduler)), WHITTLE_OK);
        const int uses = isLonger ? 1 : 0;
        QCOMPARE(fake.accepts, uses);
        QCOMPARE(fake.labels, uses);
        QCOMPARE(fake.yields, uses);
    }

    void thePluginFailsCleanlyWithoutAMemberThatItNeeds()
    {
        FakeHost fake;
        QVERIFY(!test_.create(test_.self, resized(fake.table, offsetof(WhittleHost, fail))));
        fake.table.draws = resized(fake.draws, offsetof(WhittleDraws, pick));
        const auto instance = started(&fake.table);
        QCOMPARE(test_.prepare(instance.get(), pickCommand), WHITTLE_FAILED);
        QVERIFY(fake.failure.contains("WhittleDraws"));
    }

    void aBindingReadsItsCallThroughItsSize()
    {
        FakeHost fake;
        WhittleCell result{};
        const WhittleCall call{
            .size = sizeof call,
            .host = &fake.table,
            .arguments = nullptr,
            .self = &result,
            .put = [](void* self, const WhittleCell* cell) { *static_cast<WhittleCell*>(self) = *cell; }};
        const WhittleBinding& seven = *bindings().bindings[0];
        QCOMPARE(seven.call(seven.self, longer(call)), WHITTLE_OK);
        QCOMPARE(result.integer, 7);
        QCOMPARE(seven.call(seven.self, resized(call, offsetof(WhittleCall, put))), WHITTLE_FAILED);
        QVERIFY(fake.failure.contains("`put`"));
        QCOMPARE(seven.call(seven.self, resized(call, offsetof(WhittleCall, host))), WHITTLE_FAILED);
    }

    void anExceptionInKeepCallIsAReportedFailure()
    {
        FakeHost fake;
        const auto instance = started(&fake.table);
        QCOMPARE(test_.prepare(instance.get(), addStep.command), WHITTLE_OK);
        failNextAllocation = true;
        QVERIFY(!test_.concurrency->keepCall(instance.get(), &addStep));
        QCOMPARE(fake.failure, "std::bad_alloc");
    }

    void anExceptionInCreateIsAnError()
    {
        const JournalMemory journal;
        const QString error = errorOf([&] {
            failNextAllocation = true;
            const Instance instance(test_, info_, *journal);
        });
        QCOMPARE(
            error,
            "test \"counter\": the plugin could not create an instance of it: threw std::bad_alloc: std::bad_alloc");
    }

    void anExceptionWhileShowingAPickDoesNotUnwindTheHost()
    {
        FakeHost fake;
        const auto instance = started(&fake.table);
        QCOMPARE(test_.prepare(instance.get(), pickCommand), WHITTLE_FAILED);
        QCOMPARE(fake.finishedPicks, 1);
        QCOMPARE(fake.failure, "cannot show");
    }

    void aBoundDestructorThatThrowsDoesNotReachTheHost()
    {
        FakeHost fake;
        void* object = nullptr;
        const WhittleCall call{
            .size = sizeof call,
            .host = &fake.table,
            .arguments = nullptr,
            .self = static_cast<void*>(&object),
            .put = [](void* self, const WhittleCell* cell) { *static_cast<void**>(self) = cell->object; }};
        const WhittleBinding& create = *bindings().bindings[1];
        QCOMPARE(create.call(create.self, &call), WHITTLE_OK);
        bindings().types[0]->destroy(object);
    }
};

QTEST_APPLESS_MAIN(AbiTest)
#include "abi_test.moc"
