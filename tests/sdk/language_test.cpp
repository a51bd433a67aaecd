// Every feature and generator: in a plugin, through a replay file, and in `.check()`.
#include "campaign/campaign.hpp"
#include "export/terminal.hpp"
#include "files/documents.hpp"
#include "sdk/definitions/definitions.hpp"
#include "sdk/steps.hpp"
#include "support/paths.hpp"

#include <QTest>
#include <whittle/check.hpp>

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

/// The passes need milliseconds. The search that follows them uses up a sixth of this.
constexpr double shrinkSeconds = 0.9;

Campaign languagePlugin()
{
    return {Subject{testPlugin("language")}, {.seed = "1", .defaultTime = {}, .shrinkTime = Seconds{shrinkSeconds}}};
}

void defineAll(whittle::Suite& suite)
{
    for (const auto define : {defineGenerators, defineCommands, defineLifeCycles})
        define(suite);
}

Trace throughAFile(const Campaign& campaign, const std::string& test, const Case& input)
{
    Replay saved;
    saved.test = test;
    saved.input = input;
    const auto read = std::get<Replay>(parseDocument(replayJson(saved)));
    return campaign.replay(read.test, read.input);
}

QStringList statesOf(const Trace& trace)
{
    QStringList states;
    for (const Frame& frame : trace.frames)
        for (const std::optional<Value>& state : {frame.model, frame.sut})
            states << (state ? valueText(*state, nameReferences(trace)) : "none").c_str();
    return states;
}

} // namespace

class LanguageTest : public QObject {
    Q_OBJECT

    whittle::Suite suite;
    std::map<std::string, Expected> expectations;

    const Expected& current() const { return expectations.at(QTest::currentDataTag()); }

private slots:
    void initTestCase()
    {
        for (const auto define : {defineGenerators, defineCommands, defineLifeCycles})
            for (const Expected& expected : define(suite))
                expectations[expected.test] = expected;
        QCOMPARE(languagePlugin().list().size(), expectations.size());
    }

    void aPluginShrinksToTheSimplestAndItsFileReplays_data()
    {
        QTest::addColumn<bool>("passes");
        for (const auto& [name, expected] : expectations)
            QTest::newRow(name.c_str()) << expected.kind.empty();
    }

    void aPluginShrinksToTheSimplestAndItsFileReplays()
    {
        QFETCH(bool, passes);
        const Expected& expected = current();
        const Campaign campaign = languagePlugin();
        const TestReport test = campaign.run({expected.test}).tests.at(0);
        const std::string text = testText({}, test, Colour::Off);
        QVERIFY2(test.status == (passes ? Status::Passed : Status::Failed), text.c_str());
        QVERIFY2(test.failures.size() == (passes ? 0U : 1U), text.c_str());
        if (passes)
            return;
        const Failure& failure = test.failures.front();
        QCOMPARE(stepsOf(failure.shrunk), expected.shrunk.c_str());
        QVERIFY2(nameOf(failure.violation.kind) == expected.kind, text.c_str());
        QVERIFY2(failure.violation.message.find(expected.message) != std::string::npos, text.c_str());

        const Trace replayed = throughAFile(campaign, expected.test, replayOf({}, test, failure).input);
        QVERIFY(replayed.violation && sameFailure(*replayed.violation, failure.violation));
        QCOMPARE(stepsOf(replayed), expected.shrunk.c_str());
        QCOMPARE(statesOf(replayed), statesOf(failure.shrunk));
    }

    void checkShrinksToTheSimplest_data() { aPluginShrinksToTheSimplestAndItsFileReplays_data(); }

    void checkShrinksToTheSimplest()
    {
        QFETCH(bool, passes);
        const Expected& expected = current();
        const whittle::Result result = suite.check(expected.test, {.seed = 2, .shrinkSeconds = shrinkSeconds});
        QVERIFY2(result.passed() == passes && result.kind == expected.kind, result.text.c_str());
        QStringList start;
        for (const auto& [name, value] : result.start)
            start << QString::fromStdString(name) + '=' + value.c_str();
        QStringList steps = start.isEmpty() ? QStringList() : QStringList("start(" + start.join(", ") + ')');
        for (const whittle::Result::Step& step : result.shrunk)
            steps << step.text.c_str();
        QCOMPARE(steps.join("; "), expected.shrunk.c_str());
    }

    void generatedCasesSurviveAFile_data() { aPluginShrinksToTheSimplestAndItsFileReplays_data(); }

    void generatedCasesSurviveAFile()
    {
        const std::string name = current().test;
        const Campaign campaign(*whittle::Suite::load<&defineAll>(), {});
        for (std::uint64_t run = 1; run <= 30; ++run) {
            const Trace generated = campaign.traceRun(name, {"files", 0, 20, 1, {}}, run);
            const Trace replayed = throughAFile(campaign, name, generated.input);
            QVERIFY2(!replayed.refusal, replayed.refusal ? replayed.refusal->message.c_str() : "");
            QCOMPARE(stepsOf(replayed), stepsOf(generated));
            QCOMPARE(replayed.passed(), generated.passed());
            QVERIFY(!generated.violation || generated.violation->cause != "std::range_error");
        }
    }
};

QTEST_GUILESS_MAIN(LanguageTest)
#include "language_test.moc"
