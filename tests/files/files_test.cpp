#include "core/limits.hpp"
#include "export/export.hpp"
#include "export/junit.hpp"
#include "export/terminal.hpp"
#include "files/documents.hpp"
#include "files/json.hpp"
#include "files/merge.hpp"
#include "support/folder.hpp"
#include "support/paths.hpp"
#include "support/samples.hpp"
#include "support/text.hpp"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QTest>

using namespace whittle::engine;
using namespace whittle::testing;
using namespace std::string_literals;

namespace {

const std::string awkward = "caf\xC3\xA9 \xF0\x9F\x98\x80 \"\\\n";

template <class Kind>
Kind fixture(const std::string& name)
{
    return std::get<Kind>(readDocument(sourcePath("tests/files/fixtures/" + name)));
}

Replay fullReplay(const std::string& name)
{
    const Report report = fullReport(name);
    return replayOf(report.subject, report.tests[0], report.tests[0].failures[0]);
}

std::string replayWith(const std::string& steps)
{
    return R"({"format": "whittle-replay", "version": 1, "test": "t", "steps": )" + steps + '}';
}

std::string utf16(const QString& text, std::endian order)
{
    std::string bytes;
    for (const QChar unit : text) {
        const auto high = static_cast<char>(unit.row());
        const auto low = static_cast<char>(unit.cell());
        bytes += order == std::endian::big ? std::string{high, low} : std::string{low, high};
    }
    return bytes;
}

/// Changes, empties or replaces one part, and so stays JSON and reaches the checks behind the parser.
Value mutated(const Value& value, std::mt19937& random)
{
    if (value.items().empty() || random() % 9 == 0)
        return value.kind() == Value::Kind::Integer && random() % 4 != 0 ? Value::integer(random() % 7)
                                                                         : randomValue(random, 1);
    std::vector<Value> items(value.items().begin(), value.items().end());
    // Larger parts are likelier, or the deep ones would seldom be reached.
    std::vector<double> weights;
    weights.reserve(items.size());
    for (const Value& item : items)
        weights.push_back(item.items().empty() ? 1 : 6);
    const std::size_t chosen = std::discrete_distribution<std::size_t>(weights.begin(), weights.end())(random);
    items[chosen] = mutated(items[chosen], random);
    if (value.kind() != Value::Kind::Record) {
        if (random() % 8 == 0)
            items.resize(random() % (items.size() + 2), items[chosen]);
        return Value::container(value.kind(), items);
    }
    Fields fields;
    for (std::size_t i = 0; i < items.size(); ++i)
        fields.push_back({value.names()[i], items[i]});
    return Value::record(fields);
}

void useInEveryWay(const Document& document)
{
    const Report report = document.index() == 0 ? std::get<Report>(document) : reportOf(std::get<Replay>(document));
    junitXml(mergeShards({{"a", report}}, Missing::Allowed));
    for (const TestReport& test : report.tests)
        for (const Failure& failure : test.failures)
            for (const ExportForm form : {ExportForm::Html, ExportForm::Markdown, ExportForm::Cpp})
                exportFailure(form, report.subject, test, failure);
}

} // namespace

class FilesTest : public QObject {
    Q_OBJECT

private slots:
    void everyValueComesBackExactly()
    {
        std::mt19937 random(1);
        for (int i = 0; i < 3000; ++i) {
            const Value value = randomValue(random);
            const std::string json = jsonText(value, Layout::OneLine);
            QVERIFY2(parseJson(json) == value, json.c_str());
            QVERIFY2(QJsonDocument::fromJson(QByteArray::fromStdString('[' + json + ']')).isArray(), json.c_str());
        }
    }

    void reportsAndReplaysComeBackExactly()
    {
        for (const std::string& name : {"plain"s, "$ref"s, awkward, "\xFF\0x"s}) {
            QVERIFY(std::get<Report>(parseDocument(reportJson(fullReport(name)))) == fullReport(name));
            Replay replay = fullReplay(name);
            QVERIFY(std::get<Replay>(parseDocument(replayJson(replay))) == replay);
            replay.input = fullReport(name).tests[0].failures[0].shrunk.input;
            QVERIFY(std::get<Replay>(parseDocument(replayJson(replay))) == replay);
        }
    }

    void theDeepestStateFitsInAFile()
    {
        Value deep;
        for (std::size_t depth = 0; depth < limits::valueDepth; ++depth)
            deep = Value::container(Value::Kind::Map, {Value(), deep}, Value::Extent::Truncated);
        Report report = fullReport("a");
        report.tests[0].failures[0].shrunk.frames[0].sut = deep;
        QVERIFY(std::get<Report>(parseDocument(reportJson(report))) == report);
    }

    void otherProgramsFindTheKeysOfTheContract()
    {
        const QJsonValue test = QJsonDocument::fromJson(reportJson(fullReport("x")).c_str())["tests"][0];
        QCOMPARE(test["commands"].toInt(), 140);
        QCOMPARE(test["coverage"]["commands"]["x"]["blocked"].toInt(), 5);
        const QJsonValue failure = test["failures"][0];
        QCOMPARE(failure["kind"].toString(), "not-linearizable");
        QCOMPARE(failure["flaky"].toBool(), true);
        QCOMPARE(failure["start"]["level"].toInt(), 90);
        QCOMPARE(failure["shrunk"].toArray(), QJsonDocument::fromJson(R"([{"command": "open", "args": {}, "id": 7},
            {"command": "x", "args": {"to": {"$ref": 7}, "x": "x"}, "thread": 1},
            {"command": "open", "args": {}, "thread": 2}])")
                                                  .array());
        QVERIFY(QJsonDocument::fromJson(reportJson(fullReport("\xFF")).c_str())["tests"][0]["failures"][0]["message"]
                    .isString());
    }

    void filesOfVersion1StillRead()
    {
        QVERIFY(fixture<Report>("v1/report.json") == fullReport("sample"));
        QVERIFY(fixture<Replay>("v1/replay.json") == fullReplay("sample"));
        const Case typed{
            {}, {{StepId{1}, "push", {{"text", Value::string("hello")}}}, {StepId{2}, "clear", {}}}, false, {}};
        QVERIFY(fixture<Replay>("v1/minimal-replay.json").input == typed);

        const auto minimal = fixture<Report>("v1/minimal-report.json");
        const TestReport& test = minimal.tests.at(0);
        QCOMPARE(test.test.commands.at(0).name, "push");
        QCOMPARE(test.statistics.commands.at(0).run, 80U);
        QCOMPARE(test.failures.at(0).shrinking.stepsToFirstMinimum, 66U);
        VERIFY_HAS(testText({}, test, Colour::Off), "push(text=\"AAAAA\")");
        useInEveryWay(minimal);
    }

    void filesOfVersion2StillRead()
    {
        const auto replay = fixture<Replay>("v2/replay.json");
        QCOMPARE(replay.input.schedule.size(), 1U);
        QVERIFY(replay.input.schedule[0].step != StepId{});
        VERIFY_HAS(replayJson(replay), "\"version\": 2");
        // A case that the first release can read is still written for it.
        VERIFY_HAS(replayJson(fullReplay("sample")), "\"version\": 1");

        const auto report = fixture<Report>("v2/report.json");
        const TestReport& guided = report.tests.at(0);
        QVERIFY(!guided.parameters.corpus.cases.empty() && countLines(guided.code).reached > 0);
        QVERIFY(!guided.failures.at(0).suspects.empty());
        VERIFY_HAS(testText({}, report.tests.at(1), Colour::Off), "These race");
        VERIFY_HAS(testText({}, report.tests.at(2), Colour::Off),
                   "[allocation 2 fails: operator new at error_paths.cpp:");
        const Fault fault{.kind = FaultKind::NoSpace, .persistent = true, .call = 2};
        QVERIFY(fixture<Replay>("v2/fault-replay.json").input.steps.at(0).fault == fault);
        QVERIFY(std::get<Report>(parseDocument(reportJson(report))) == report);
        useInEveryWay(report);
    }

    void filesAsPeopleSaveThemRead()
    {
        const Report report = fullReport(awkward);
        const QString text = QString::fromStdString(reportJson(report));
        const QString marked = QChar(0xFEFF) + QString(text).replace("\n", "\r\n");
        const Folder folder;
        for (const std::string& bytes :
             {marked.toStdString(), utf16(marked, std::endian::little), utf16(marked, std::endian::big),
              utf16(text, std::endian::little), utf16(text, std::endian::big), "// a note\n" + text.toStdString(),
              QString(text)
                  .replace(QRegularExpression(R"re(("(\$ref|id|version|runs)": \d+))re"), "\\1.0")
                  .toStdString(),
              QString(text).replace("\"name\":", R"("later": [{"x": null}], "name":)").toStdString()})
            QVERIFY(std::get<Report>(readDocument(folder.write("report.json", bytes))) == report);
    }

    void sortedKeysKeepCommandsAndArgumentsInOrder()
    {
        const TestReport before = fullReport("a").tests[0];
        const QByteArray sorted = QJsonDocument::fromJson(reportJson(fullReport("a")).c_str()).toJson();
        const TestReport after = std::get<Report>(parseDocument(sorted.toStdString())).tests[0];
        QVERIFY(after.statistics == before.statistics);
        QVERIFY(after.failures[0].shrunk.input == before.failures[0].shrunk.input);
    }

    void aStepWithNoIdHasItsPositionUnlessThatIsTaken()
    {
        const auto steps =
            std::get<Replay>(
                parseDocument(replayWith(R"([{"command": "a"}, {"command": "b"}, {"command": "c", "id": 2}])")))
                .input.steps;
        QVERIFY(steps[0].id == StepId{1} && steps[1].id == StepId{4} && steps[2].id == StepId{2});
        QVERIFY(fullReplay("a").input.steps[1].args[0].value == Value::ref(StepId{1}));
    }

    void aDamagedFileGetsItsPlaceAndCause()
    {
        const std::vector<std::pair<std::string, std::string>> cases{
            {"", "the file is empty"},
            {"{\n  \"format\": oops", "line 2, column 13: not valid JSON"},
            {replayWith("[]") + "\0junk"s, "a NUL byte"},
            {"[1]", "not a report or a replay file"},
            {R"({"format": "whittle-replay", "version": 3})", "version 3 of the format comes from a newer Whittle"},
            {R"({"format": "whittle-report", "version": 1})", "\"tests\" is missing"},
            {replayWith(R"([{"command": "a"}, {"command": 5}])"), "steps[1].command: expected text, found 5"},
            {replayWith(R"([{"command": "a", "args": [1]}])"), "steps[0].args: expected an object"},
            {replayWith(R"([{"command": "a", "thread": 5}])"), "steps[0].thread: expected 0 to 4, found 5"},
            {replayWith(R"([{"command": "a", "id": 1}, {"command": "a", "id": 1}])"), "has the same id"},
            {replayWith(R"([{"command": "a", "command": "b"}])"), "has the key \"command\" twice"},
            {replayWith(R"([{"command": "a", "args": {"x": {"$ref": "one"}}}])"), "\"$ref\" takes the id of a step"},
            {replayWith("[\n{\"command\": \"caf\xE9\"}]"), "line 2: the byte \\xE9 is not UTF-8"},
            {"\xFF\xFE{\0\0\xD8}\0"s, "not valid UTF-16"},
            {std::string(100'000, '['), "line 1, column 257: nested deeper than the limit of 256 levels"}};
        const Folder folder;
        for (const auto& [bytes, cause] : cases) {
            const auto file = folder.write("bad.json", bytes);
            const std::string message = errorOf([&] { readDocument(file); });
            VERIFY_HAS(message, file.string() + ": ");
            VERIFY_HAS(message, cause);
        }
        VERIFY_HAS(errorOf([&] { readDocument(folder / "none.json"); }), "No such file");
        VERIFY_HAS(errorOf([&] { readDocument(folder.path()); }), "Is a directory");
    }

    void aFilePastALimitIsRefused()
    {
        const Folder folder;
        std::filesystem::resize_file(folder.write("huge.json", "{"), limits::fileBytes + 1);
        VERIFY_HAS(errorOf([&] { readDocument(folder / "huge.json"); }), "larger than the limit of 256 MiB");
        VERIFY_HAS(errorOf([] { readTextFile("/dev/zero", 1000); }), "larger than the limit");
        std::string steps = "[0";
        for (std::size_t i = 0; i < limits::steps; ++i)
            steps += ",0";
        VERIFY_HAS(errorOf([&] { parseDocument(replayWith(steps + ']')); }), "past the limit of 1,000,000 steps");
    }

    void aRelativePluginIsFoundAboveItsFile()
    {
        const Folder folder;
        folder.write("out/unusual-name.so", "");
        QCOMPARE(locate({"out/unusual-name.so", {}}, folder / ".whittle/a.json").plugin,
                 folder / "out/unusual-name.so");
        QCOMPARE(locate({"gone.so", {}}, folder / "a.json").plugin, "gone.so");
    }

    void aMutatedFileIsUsableOrRefused()
    {
        std::mt19937 random(2);
        int accepted = 0;
        int refused = 0;
        for (const std::string& whole : {reportJson(fullReport("a")), replayJson(fullReplay("a"))}) {
            const Value tree = parseJson(whole);
            for (int i = 0; i < 2000; ++i) {
                std::string text = whole;
                const std::size_t at = random() % text.size();
                if (i % 4 == 0)
                    text[at] = static_cast<char>(random());
                else if (i % 4 == 1)
                    text.replace(at, random() % 40, whole.substr(random() % whole.size(), random() % 40));
                else
                    text = jsonText(mutated(tree, random), Layout::OneLine);
                // Any other exception, or a report by a sanitizer, fails the test.
                ++(errorOf([&] { useInEveryWay(parseDocument(text)); }).empty() ? accepted : refused);
            }
        }
        QVERIFY2(accepted > 200 && refused > 200, qPrintable(QString::number(accepted)));
    }
};

QTEST_APPLESS_MAIN(FilesTest)
#include "files_test.moc"
