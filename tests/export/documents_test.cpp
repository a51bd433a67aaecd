#include "core/limits.hpp"
#include "export/export.hpp"
#include "export/junit.hpp"
#include "export/observations.hpp"
#include "export/replay_command.hpp"
#include "export/terminal.hpp"
#include "files/documents.hpp"
#include "files/merge.hpp"
#include "support/folder.hpp"
#include "support/paths.hpp"
#include "support/samples.hpp"
#include "support/states.hpp"
#include "support/text.hpp"

#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QTest>
#include <QXmlStreamReader>

using namespace whittle::engine;
using namespace whittle::testing;
using namespace std::string_literals;

namespace {

const std::string hostile = "<script>]]>&\"' ``` $(id) \\\x1B[2J\xFF\xEF\xBF\xBF\n# =1+1";

std::string exported(ExportForm form, const Report& report)
{
    return exportFailure(form, report.subject, report.tests[0], report.tests[0].failures[0]);
}

ShardReport shard(std::uint32_t index, std::uint32_t count)
{
    Report report = fullReport("a");
    report.shard = {index, count};
    return {std::to_string(index) + ".json", report};
}

std::string refusalOf(const std::vector<ShardReport>& shards)
{
    return errorOf([&] { mergeShards(shards, Missing::Refused); });
}

QString without(const char* pattern, const std::string& text)
{
    return QString::fromStdString(text).remove(QRegularExpression(pattern));
}

} // namespace

class DocumentsTest : public QObject {
    Q_OBJECT

private slots:
    void aPluginCannotSendCodesToTheTerminal()
    {
        const Report report = fullReport(hostile);
        QVERIFY(!has(testText(report.subject, report.tests[0], Colour::Off), "\x1B"));
        QVERIFY(!has(testText(report.subject, report.tests[0], Colour::On), "\x1B[2J"));
    }

    void theTerminalShowsBranchesAndHowOftenItRecurs()
    {
        Report report = fullReport("put");
        report.tests[0].failures[0].recurrence.needsEarlierRuns = false;
        const std::string text = testText(report.subject, report.tests[0], Colour::Off);
        for (const char* part :
             {"start(level=0.5)", "to1 = open()", "Thread 1:\n  >  2  put(to=to1, put=\"put\")", "fits nowhere",
              "recurred in 4 of 10 replays", "first differ at step 2", "Original, 4 steps"})
            VERIFY_HAS(text, part);
    }

    void aCaseThatWasKeptAsFoundIsNotCalledShrunk()
    {
        Report report = fullReport("put");
        Failure& failure = report.tests[0].failures[0];
        failure.recurrence.failures = 0;
        failure.shrunk = failure.original;
        VERIFY_HAS(testText({}, report.tests[0], Colour::Off), "Not shrunk, 4 steps");
    }

    void theTerminalSaysWhatWasComparedOnlyIfItPairedMembers()
    {
        VERIFY_HAS(traceText(cacheTrace(), Colour::Off),
                   "\n  Model and SUT first differ after step 3. Compared capacity against impl_.capacity_, items "
                   "against impl_.order_ (reversed).\n");
        const std::string plain =
            traceText(traceOf({{listOf({}), listOf({})}, {listOf({1}), listOf({2})}}), Colour::Off);
        VERIFY_HAS(plain, "  Model: [1]\n  SUT:   [2]\n");
        QVERIFY(!has(plain, "Model and SUT"));
    }

    void documentsFoldTheFramesThatAreNotTheUsers()
    {
        Report report = fullReport("put");
        std::vector<StackFrame>& stack = report.tests[0].failures[0].violation.stack;
        stack = {{"raise", {}, "/lib/libc.so.6", 0x10},
                 {"std::vector<int>::at", {"/usr/include/c++/12/bits/stl_vector.h", 9}, "/t/lru.so", 0x20},
                 {"Lru::get", {"/t/lru.hpp", 7}, "/t/lru.so", 0x30},
                 {"", {}, "/t/libstore.so", 0x4f},
                 {"whittle::detail::thunk", {"/usr/include/whittle/sdk/instance.hpp", 5}, "/t/lru.so", 0x50}};
        const std::string markdown = exported(ExportForm::Markdown, report);
        VERIFY_HAS(markdown, "\n(2 frames of Whittle or the standard library)\nLru::get at lru.hpp:7\n"
                             "libstore.so+0x4f\n(1 frame of Whittle or the standard library)\n");
        const std::string html = exported(ExportForm::Html, report);
        VERIFY_HAS(without("<[^>]*>|\n", html).toStdString(),
                   "(2 frames of Whittle or the standard library)Lru::get at lru.hpp:7"
                   "libstore.so+0x4f(1 frame of Whittle or the standard library)");
        for (const char* folded : {"libc.so", "stl_vector.h", "thunk"})
            QVERIFY2(!has(markdown, folded) && !has(html, folded), folded);

        // With no frame of the user's, the others are all that there is to go by.
        stack.resize(2);
        for (const ExportForm form : {ExportForm::Markdown, ExportForm::Html})
            VERIFY_HAS(exported(form, report), "at stl_vector.h:9");
    }

    void aShellReadsEachWordBack()
    {
        for (const std::string& word : {""s, "a b"s, "it's"s, "~"s, "*"s, "a=b"s, "caf\xC3\xA9"s,
                                        "\x01"
                                        "A\\n'"s,
                                        hostile}) {
            QProcess bash;
            bash.start("bash", {"-c", QString::fromStdString("printf '[%s]' " + shellWord(word))});
            QVERIFY(bash.waitForFinished());
            QCOMPARE(bash.readAllStandardOutput().toStdString(), '[' + word + ']');
        }
    }

    void namesStayTextInHtml()
    {
        const std::string html = exported(ExportForm::Html, fullReport(hostile));
        QVERIFY(!has(html, "<script"));
        VERIFY_HAS(html, "&lt;script&gt;]]&gt;&amp;&quot;&#39;");
        VERIFY_HAS(html, "Calls in time");
    }

    void thePageMarksOnlyWhatTheWindowWould()
    {
        const auto differences = [](const Value& model, const Value& sut) {
            Report report = fullReport("a");
            Trace& trace = report.tests[0].failures[0].shrunk = {};
            trace.input.steps.push_back({StepId{5}, "open", {}, 0});
            trace.frames.resize(2);
            trace.frames[1].result = Value::integer(3);
            trace.frames[1].model = model;
            trace.frames[1].sut = sut;
            return QString::fromStdString(exported(ExportForm::Html, report)).count(">differs<");
        };
        const Value file = Value::ref(StepId{5});
        const Value three = Value::integer(3);
        const Value nine = Value::integer(9);
        using enum Value::Kind;
        QCOMPARE(differences(Value::container(Map, {file, nine}), Value::container(Map, {three, nine})), 0);
        QCOMPARE(differences(Value::container(Map, {file, nine}), Value::container(Map, {three, three})), 4);
        QCOMPARE(differences(Value::container(Set, {three, nine}), Value::container(Set, {nine, three})), 0);
        QCOMPARE(differences(Value::record({{"size", three}}), Value::record({{"size", three}, {"room", nine}})), 0);
    }

    void namesStayTextInMarkdown()
    {
        const QString markdown = QString::fromStdString(exported(ExportForm::Markdown, fullReport(hostile)));
        QVERIFY(markdown.contains("thread 1: <script>"));
        QString fence;
        for (QString line : markdown.split('\n')) {
            if (!fence.isEmpty()) {
                fence = line.trimmed().startsWith(fence) ? "" : fence;
            } else if (line.startsWith("```")) {
                fence = QString(line.count('`'), '`');
            } else {
                line.remove(QRegularExpression("```` .* ````|`failure.json`")).remove(QRegularExpression(R"(\\.)"));
                QVERIFY2(!line.contains('<') && !line.contains('`') && !line.startsWith("# ="), qPrintable(line));
            }
        }
        QVERIFY(fence.isEmpty());
    }

    void junitIsWellFormedAndCountsEachOutcome()
    {
        Report report = fullReport(hostile);
        for (const Status status : {Status::Passed, Status::Stopped, Status::Error})
            report.tests.emplace_back().status = status;
        QXmlStreamReader xml(QByteArray::fromStdString(junitXml(report)));
        QStringList elements;
        while (!xml.atEnd()) {
            if (xml.readNext() != QXmlStreamReader::StartElement)
                continue;
            elements << xml.name().toString();
            if (elements.last() == "testsuite")
                for (const char* count : {"tests", "failures", "errors", "skipped"})
                    elements << xml.attributes().value(count).toString();
        }
        QVERIFY2(!xml.hasError(), qPrintable(xml.errorString()));
        QCOMPARE(elements.join(' '),
                 "testsuites testsuite 4 1 1 1 testcase failure testcase system-out testcase skipped testcase error");
    }

    void observationsHaveExactlyTheKeysThatTycheReads()
    {
        const Report report = fullReport(hostile);
        const Folder folder;
        ObservationLog log(folder / "log.jsonl");
        Trace refused;
        refused.refusal.emplace();
        log.addRun(report.tests[0], 1, {}, Seconds(0.5));
        log.addRun(report.tests[0], 2, refused, Seconds(0.5));
        log.finish(report);
        QStringList kinds;
        for (const QByteArray& line : QByteArray::fromStdString(folder.read("log.jsonl")).trimmed().split('\n')) {
            const QJsonObject object = QJsonDocument::fromJson(line).object();
            const bool alert = object["type"] == "alert";
            kinds << object[alert ? "type" : "status"].toString();
            QCOMPARE(object.keys().join(' '), alert ? "content property run_start title type"
                                                    : "arguments coverage features how_generated metadata property "
                                                      "representation run_start status status_reason timing type");
            QVERIFY(object["property"].isString() && object[alert ? "content" : "representation"].isString());
        }
        QCOMPARE(kinds.join(' '), "passed gave_up failed alert alert");
    }

    void whatOtherProgramsReadStaysAsInItsFixture()
    {
        const auto fixture = [](const char* name) {
            return readTextFile(sourcePath("tests/files/fixtures/v1") / name, limits::fileBytes);
        };
        const Report report = fullReport("sample");
        // The text inside the failure is for people, and may change.
        QCOMPARE(without(">FAILED[^<]*", junitXml(report)), without(">FAILED[^<]*", fixture("junit.xml")));
        const Folder folder;
        ObservationLog(folder / "log.jsonl").finish(report);
        const char* start = R"("run_start": [^}]*)";
        QCOMPARE(without(start, folder.read("log.jsonl")), without(start, fixture("observations.jsonl")));
    }

    void mergingAddsCountsAndFoldsLikeFailures()
    {
        std::vector shards{shard(2, 3), shard(1, 3), shard(3, 3)};
        shards[0].report.tests[0].failures[0].run = 2;
        shards[2].report.tests[0].failures[0].violation.kind = ViolationKind::Crash;
        const Report merged = mergeShards(shards, Missing::Refused);
        QCOMPARE(merged.shard.count, 1U);
        QCOMPARE(merged.tests[0].statistics.commands[0].run, 240U);
        QCOMPARE(merged.tests[0].failures.size(), 2U);
        QCOMPARE(merged.tests[0].failures[0].run, 2U);
    }

    void aFailureStoppedBeforeItsStepsWereRecordedIsNotTheShortest()
    {
        std::vector shards{shard(1, 2), shard(2, 2)};
        TestReport& stopped = shards[0].report.tests[0];
        stopped.failures[0].shrunk = {};
        VERIFY_HAS(testText({}, stopped, Colour::Off), "stopped before they were recorded");
        QCOMPARE(mergeShards(shards, Missing::Refused).tests[0].failures.at(0).shrunk.input.steps.size(), 3U);
    }

    void aShardStoppedWhileItShrankLacksTheLaterTests()
    {
        std::vector shards{shard(1, 2), shard(2, 2)};
        TestReport later = shards[0].report.tests[0];
        later.test.name = "later";
        later.status = Status::Passed;
        later.failures.clear();
        shards[0].report.tests.push_back(later);
        const Report merged = mergeShards(shards, Missing::Allowed);
        QCOMPARE(merged.tests.at(0).status, Status::Failed);
        QCOMPARE(merged.tests.at(1).status, Status::Stopped);

        shards[1].report.tests[0].status = Status::Passed;
        VERIFY_HAS(refusalOf(shards), "their tests");
    }

    void whatOneShardMissedIsNoWarningIfAnotherCoveredIt()
    {
        std::vector shards{shard(1, 2), shard(2, 2)};
        TestReport& first = shards[0].report.tests[0];
        first.statistics.runs = 10;
        first.statistics.commands[1].run = 0;
        first.warnings = statisticsWarnings(first.test, first.statistics);
        VERIFY_HAS(testText({}, first, Colour::Off), "never ran");
        QVERIFY(!has(testText({}, mergeShards(shards, Missing::Refused).tests[0], Colour::Off), "never ran"));
    }

    void mergingRefusesWhatDoesNotBelongTogether()
    {
        VERIFY_HAS(refusalOf({shard(1, 2), shard(1, 2)}), "both shard 1/2");
        VERIFY_HAS(refusalOf({shard(1, 2), shard(2, 3)}), "the number of shards");
        VERIFY_HAS(refusalOf({shard(1, 9), shard(3, 9)}), "shards 2, 4 to 9 of 9 are missing");
        ShardReport other = shard(2, 2);
        other.report.tests[0].parameters.seed = "b";
        VERIFY_HAS(refusalOf({shard(1, 2), other}),
                   "1.json and 2.json do not belong together: they differ in the seed");
        other.report.tests[0].test.commands.pop_back();
        VERIFY_HAS(refusalOf({shard(1, 2), other}), "the definition");
    }

    void aPartialMergeNeverPasses()
    {
        ShardReport only = shard(1, 2);
        only.report.tests[0].status = Status::Passed;
        const TestReport merged = mergeShards({only}, Missing::Allowed).tests[0];
        QCOMPARE(merged.status, Status::Stopped);
        VERIFY_HAS(merged.warnings.back(), "shard 2 of 2 is missing");
    }
};

QTEST_GUILESS_MAIN(DocumentsTest)
#include "documents_test.moc"
