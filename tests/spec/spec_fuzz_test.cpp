#include "campaign/campaign.hpp"
#include "spec/emit/generate.hpp"
#include "spec/read/read.hpp"
#include "spec/run/bindings.hpp"
#include "spec/run/suite.hpp"
#include "spec/workspace.hpp"
#include "support/paths.hpp"

#include <QRandomGenerator>
#include <QRegularExpression>
#include <QTest>

#include <dlfcn.h>

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

using Tokens = std::vector<std::string>;

Tokens tokensOf(const std::string& text)
{
    static const QRegularExpression token(R"(\w+|[<>=!]=|\n *|.)");
    Tokens tokens;
    for (const QRegularExpressionMatch& match : token.globalMatch(QString::fromStdString(text)))
        tokens.push_back(match.captured().toStdString());
    return tokens;
}

/// Most edits replace a word with a word or a symbol with a symbol, so that many results get past the parser.
std::string mutated(Tokens tokens, QRandomGenerator& random)
{
    static const Tokens odd = tokensOf("0 9223372036854775807 1e308 null forall for if not ( ) [ ] \" ' \\ # : , . - * "
                                       "/ % & \t \n é 😀 list_of float_range approx sorted");
    const auto below = [&](std::size_t end) { return random.bounded(static_cast<quint32>(end)); };
    const auto isWord = [](const std::string& token) { return !token.empty() && QChar(token[0]).isLetterOrNumber(); };
    for (std::size_t edits = 1 + below(3); edits > 0; --edits) {
        std::string& target = tokens[below(tokens.size())];
        const std::string other = below(3) == 0 ? odd[below(odd.size())] : tokens[below(tokens.size())];
        if (const std::size_t kind = below(12); kind == 0)
            target.clear();
        else if (kind == 1)
            target += other;
        else if (kind == 2)
            target += static_cast<char>(below(256));
        else if (isWord(target) == isWord(other))
            target = other;
    }
    std::string text;
    for (const std::string& token : tokens)
        text += token;
    return text;
}

} // namespace

/// WHITTLE_FUZZ_ROUNDS sets the number of rounds for each row.
class SpecFuzzTest : public QObject {
    Q_OBJECT

private slots:
    void aMangledSpecIsRefusedInPlaceOrRunsAndGenerates_data()
    {
        QTest::addColumn<QByteArray>("before");
        QTest::addColumn<QByteArray>("mangled");
        QTest::addColumn<QByteArray>("after");
        const QByteArray language = QByteArray::fromStdString(sourceText("tests/spec/fixtures/language.yaml"));
        const QByteArray generators = language.mid(language.indexOf("\ngenerators:"));
        const QByteArray head = QByteArray::fromStdString(specWithBody("")).chopped(1);
        for (const spec::Property& property : spec::parseSpec(language.toStdString(), "", nullptr).properties) {
            const QByteArray body = QByteArray::fromStdString(property.source).replace("\n", "\n      ");
            QTest::newRow(property.id.c_str()) << head << body << generators;
        }
        const QByteArray user = head + "forall x in g: assert x == x" + generators + "  g: ";
        QTest::newRow("generator") << user + "|\n    "
                                   << QByteArray("list_of(list_of(float_range(-1.5, 2e3), 1, 2), min=0, max=3)")
                                   << QByteArray();
        QTest::newRow("filter") << user + "\n    base: song\n    filter: |\n      "
                                << QByteArray("t.repeats * 2 > len(t.title) or t.seconds in [1, 2.5]") << QByteArray();
        QTest::newRow("file") << QByteArray() << QByteArray::fromStdString(playlistSpec()) << QByteArray();
    }

    void aMangledSpecIsRefusedInPlaceOrRunsAndGenerates()
    {
        QFETCH(QByteArray, before);
        QFETCH(QByteArray, mangled);
        QFETCH(QByteArray, after);
        void* library = dlopen(examplePlugin("playlist-fixed").c_str(), RTLD_NOW);
        QVERIFY2(library, dlerror());
        const WhittleSuite& plugin = *static_cast<const WhittlePlugin*>(dlsym(library, "whittlePlugin"))->load();
        const spec::Bindings bindings(plugin);
        const Workspace workspace;
        const Tokens tokens = tokensOf(mangled.toStdString());
        const int rounds = qEnvironmentVariable("WHITTLE_FUZZ_ROUNDS", "150").toInt();
        QRandomGenerator random(1);
        int ran = 0;
        for (int round = 0; round < rounds; ++round) {
            const std::string text = before.toStdString() + mutated(tokens, random) + after.toStdString();
            const spec::Spec read = spec::parseSpec(text, "spec.yaml", round % 4 == 0 ? nullptr : &bindings.catalog());
            for (const spec::Problem& problem : read.problems)
                QVERIFY2(problem.at.line <= std::ranges::count(text, '\n') + 2 && !problem.message.empty(),
                         (text + spec::problemText(problem)).c_str());
            if (!read.valid() || read.properties.empty())
                continue;
            for (const auto framework :
                 {spec::Framework::Hypothesis, spec::Framework::FastCheck, spec::Framework::Gopter})
                QVERIFY(spec::generateTests(read, {framework, "playlist"}).files.size() > 1);
            if (round % 4 == 0 || !QString::fromStdString(text).toStdString().starts_with(text))
                continue;
            const auto suite = spec::suiteOf(plugin, {{}, workspace.write("spec.yaml", text)});
            const Report report = Campaign(*suite, {.seed = "1", .runs = 2, .shrinkTime = Seconds(0.001)}).run();
            QCOMPARE(report.tests.size(), read.properties.size());
            ++ran;
        }
        QVERIFY2(ran > rounds / 10 && ran < rounds * 7 / 10, QByteArray::number(ran));
    }
};

QTEST_APPLESS_MAIN(SpecFuzzTest)
#include "spec_fuzz_test.moc"
