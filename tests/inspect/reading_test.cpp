// Reading states runs a case again. It must give the right states, and change nothing else.
#include "cli/shell.hpp"
#include "core/limits.hpp"
#include "inspect/inspector.hpp"
#include "inspect/states.hpp"
#include "support/engine.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

const std::string lruPlugin = R"( "$PLUGINS/private-state.so" )";

Case caseOf(const std::string& command, std::size_t count, const Fields& arguments = {})
{
    Case input;
    for (std::size_t number = 1; number <= count; ++number)
        input.steps.push_back({static_cast<StepId>(number), command, arguments});
    return input;
}

QString counterText(std::size_t count)
{
    return QString("{count_: %1, items_: []}").arg(count);
}

Trace withoutStates(Trace trace)
{
    for (Frame& frame : trace.frames) {
        frame.model = frame.sut = frame.modelMembers = frame.sutMembers = std::nullopt;
        frame.unread = false;
    }
    trace.finalSut.reset();
    return trace;
}

} // namespace

class ReadingTest : public QObject {
    Q_OBJECT

    std::optional<Shell> shell;
    Outcome last;
    Inspector inspector;

    /// Fails the test if anything but the states has changed.
    Trace replayAndRead(const std::string& test, const Case& input, const Settings& settings = {})
    {
        const Campaign campaign({testPlugin("damage")}, settings);
        const Trace unread = campaign.replay(test, input);
        Trace trace = unread;
        campaign.readStates(test, trace, inspector);
        [&] { QVERIFY(withoutStates(trace) == withoutStates(unread)); }();
        return trace;
    }

private slots:
    void init() { shell.emplace(); }

    void anOrdinaryClassShowsAtEveryStepOfBothCases()
    {
        RUN(1, "whittle run" + lruPlugin + "--seed 1 --report report.json");
        VERIFY_HAS(last.output, "  >  6  get(key=\"a\") -> null\n  Model: {capacity: 3, items: [");
        VERIFY_HAS(last.output, "Hint: Model and SUT first differ after step 3");
        const Failure failure = shell->report("report.json").tests.at(0).failures.at(0);
        QCOMPARE(textOf(failure.shrunk.frames.at(0).sut), "{capacity_: 3, order_: [], index_: {}}");
        QCOMPARE(textOf(failure.shrunk.frames.at(3).sut),
                 R"({capacity_: 3, order_: [{key: "b", value: 0}, {key: "a", value: 0}], )"
                 R"(index_: {"b": -> order_[0], "a": -> order_[1]}})");
        for (const Trace& trace : {failure.shrunk, failure.original})
            for (const Frame& frame : trace.frames)
                QVERIFY(!frame.unread && frame.model->field("items") && frame.sut->field("order_"));
        RUN(0, "whittle export report.json --as html");
        VERIFY_HAS(last.output, "order_");
        for (const char* command :
             {"whittle replay report.json", "whittle shrink report.json", "whittle replay report.json --in-process"}) {
            RUN(1, command);
            VERIFY_HAS(last.output, "  SUT:   {capacity_: 3, order_: [{key: \"d\", value: 0}");
        }
    }

    void readingCanBeTurnedOff()
    {
        shell->write("gdb", "#!/bin/sh\ntouch started\n");
        RUN(1, R"(chmod +x gdb && PATH="$PWD:$PATH" whittle run)" + lruPlugin + "--seed 1 --no-debug-info");
        VERIFY_HAS(last.output, "  SUT:   <Lru: debug information was not read>\n");
        QVERIFY(!std::filesystem::exists(*shell / "started"));
    }

    void aMissingOrBrokenGdbLeavesTheVerdict()
    {
        RUN(1, R"(mkdir temporary && TMPDIR="$PWD/temporary" PATH="$BUILD/bin" whittle run)" + lruPlugin + "--seed 1");
        VERIFY_HAS(last.output, "get: expected 0, got null");
        VERIFY_HAS(last.output, "  SUT:   <Lru: install gdb to see its members>\n");
        shell->write("gdb", "#!/bin/sh\necho 'Python scripting is not supported'\n");
        RUN(1, R"(chmod +x gdb && TMPDIR="$PWD/temporary" PATH="$PWD:$PATH" whittle run)" + lruPlugin + "--seed 1");
        VERIFY_HAS(last.output, "<Lru: gdb ended at its start. Install one that has Python 3.9 or later>\n");
        QVERIFY(std::filesystem::is_empty(*shell / "temporary"));
    }

    void damageIsMarkedAndTheRestStillShows()
    {
        const QStringList expected{"wild_: <bad pointer 0x10>",
                                   "dangling_: <pointer to freed memory>",
                                   "vector_: <corrupt: its start, end and capacity disagree>",
                                   "text_: <corrupt: its length exceeds its capacity>",
                                   "wildList_: <corrupt: it holds a bad pointer>",
                                   "miscounted_: [1, 2, <corrupt: its size is 5, but it has 2 nodes>]",
                                   "circular_: [1, 2, <corrupt: its nodes form a cycle>]",
                                   "map_: <corrupt: it holds a bad pointer>",
                                   "erased_: []",
                                   "stale_: <iterator to freed memory>",
                                   "sound_: 42"};
        QCOMPARE(fieldLines(replayAndRead("damaged", caseOf("damage", 1)).frames.at(1).sut), expected);
    }

    void aPlainStructThatCrashesWhenShownIsReadInstead()
    {
        const Trace trace = replayAndRead("plain", caseOf("damage", 1));
        QCOMPARE(textOf(trace.frames.at(0).sut), "{items: [1], sound: 42}");
        QCOMPARE(textOf(trace.frames.at(1).sut), "{items: <corrupt: it holds a bad pointer>, sound: 42}");
    }

    void theStepsBeforeACrashOrAHangAreRead()
    {
        for (const char* test : {"crash", "hang"}) {
            const Trace trace = replayAndRead(test, caseOf("add", 3), {.stepTimeout = Seconds(1)});
            QVERIFY(trace.violation);
            for (std::size_t number = 0; number < 3; ++number)
                QCOMPARE(textOf(trace.frames.at(number).sut), counterText(number));
            QCOMPARE(textOf(trace.frames.at(3).sut), "absent");
        }
    }

    void membersStandBesideAShowFunctionOnlyOnRequest()
    {
        QCOMPARE(textOf(replayAndRead("shown", caseOf("add", 2)).frames.at(2).sutMembers), "absent");
        const Trace trace = replayAndRead("shown", caseOf("add", 2), {.reading = Reading::Members});
        QCOMPARE(textOf(trace.frames.at(2).sut), "2");
        QCOMPARE(textOf(trace.frames.at(2).sutMembers), counterText(2));
        RUN(1, R"(whittle run "$PLUGINS/damage.so" --test shown --members)");
        VERIFY_HAS(last.output, "  SUT:   2\n  SUT's members:   {count_: 2, items_: []}\n");
    }

    void oneStepCanBeReadByItself()
    {
        const Campaign campaign({testPlugin("damage")}, {});
        Trace trace = campaign.replay("crash", caseOf("add", 2));
        campaign.readStates("crash", trace, inspector, {.first = 1, .last = 1});
        QCOMPARE(textOf(trace.frames.at(1).sut), counterText(1));
        QVERIFY(trace.frames.at(0).unread && !trace.frames.at(1).unread && trace.frames.at(2).unread);
    }

    void aStateIsCutAtTheLimit()
    {
        const Trace trace = replayAndRead("large", caseOf("fill", 1, {{"count", Value::integer(1'000'000)}}));
        const Value& items = *trace.frames.at(1).sut->field("items_");
        QCOMPARE(items.extent(), Value::Extent::Truncated);
        QVERIFY(items.items().size() > limits::stateNodes - 10 && items.items().size() <= limits::stateNodes);
    }

    void statesOfARunThatWentAnotherWayAreNotShown()
    {
        const std::filesystem::path before = std::filesystem::current_path();
        std::filesystem::current_path(shell->path());
        const Campaign campaign({testPlugin("damage")}, {});
        Trace trace = campaign.replay("outside", caseOf("add", 2));
        shell->write("mended", "");
        campaign.readStates("outside", trace, inspector);
        std::filesystem::current_path(before);
        QVERIFY(trace.violation);
        QCOMPARE(textOf(trace.frames.at(1).sut), counterText(1));
        QVERIFY(textOf(trace.frames.at(2).sut).contains("not read, because the case went another way"));
    }

    void theSutAfterARaceIsRead()
    {
        const Campaign campaign({testPlugin("damage")}, {.seed = "1", .runs = 200, .threads = 2});
        TestReport test = campaign.run({"race"}).tests.at(0);
        campaign.readShrunkStates(test, inspector);
        const Trace& trace = test.failures.at(0).shrunk;
        QCOMPARE(textOf(trace.frames.at(0).sut), "{count_: 0}");
        QCOMPARE(textOf(trace.finalSut), "{count_: 1}");
    }

    void oneInspectorFollowsAPluginThatIsReplaced()
    {
        const std::filesystem::path plugin = *shell / "plugin.so";
        const Campaign campaign({plugin}, {});
        const auto firstSut = [&](const std::string& built, const std::string& test) {
            std::filesystem::remove(plugin);
            std::filesystem::copy_file(testPlugin(built), plugin);
            Trace trace = campaign.replay(test, {});
            campaign.readStates(test, trace, inspector);
            return textOf(trace.frames.at(0).sut);
        };
        QCOMPARE(firstSut("damage", "crash"), counterText(0));
        QCOMPARE(firstSut("private-state", "lru"), "{capacity_: 3, order_: [], index_: {}}");
    }
};

QTEST_GUILESS_MAIN(ReadingTest)
#include "reading_test.moc"
