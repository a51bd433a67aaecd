// Each pass alone, on tapes whose failure is a plain function.
#include "core/random.hpp"
#include "shrink/passes/passes.hpp"
#include "shrink/shrinker.hpp"

#include <QRegularExpression>
#include <QTest>
#include <numeric>

using namespace whittle::engine;

namespace {

using Fails = std::function<bool(const QString&)>;

/// A step is a letter for its command and then its choices: `a`, `b7,-2`, `c@1` for a reference to step 1,
/// `d[,1,2,]` for a list, `e~2.5` for a real, and `2:f` in the second branch. `s5` is the start.
Tape tapeOf(const QString& text)
{
    Tape tape;
    for (QString word : text.split(' ', Qt::SkipEmptyParts)) {
        TapeStep step{static_cast<StepId>(tape.steps.size() + 1), 0, 0, {}};
        if (word.contains(':')) {
            step.thread = static_cast<std::uint8_t>(word[0].digitValue());
            word = word.mid(2);
        }
        step.command = static_cast<std::uint32_t>(word[0].toLatin1() - 'a');
        for (const QString& part : word.mid(1).split(',', Qt::SkipEmptyParts)) {
            Choice choice{static_cast<std::uint64_t>(part.toLongLong()), static_cast<std::uint64_t>(-1000), 1000,
                          Choice::Kind::Integer, 1};
            if (part == "[" || part == "]")
                choice = {0, 0, 100, part == "[" ? Choice::Kind::Open : Choice::Kind::Close, Choice::List};
            else if (part[0] == '@')
                choice = {0, part.mid(1).toULongLong(), 9, Choice::Kind::Pick, Choice::ByMaker};
            else if (part[0] == '~')
                choice = {std::bit_cast<std::uint64_t>(part.mid(1).toDouble()), std::bit_cast<std::uint64_t>(-1e300),
                          std::bit_cast<std::uint64_t>(1e300), Choice::Kind::Real, 0};
            step.choices.push_back(choice);
        }
        if (word[0] == 's')
            tape.start = step.choices;
        else
            tape.steps.push_back(step);
    }
    return tape;
}

QString textOf(const Tape& tape)
{
    QStringList words;
    for (std::size_t number = tape.start.empty() ? 1 : 0; number <= tape.steps.size(); ++number) {
        QStringList parts;
        for (const Choice& choice : tape.choicesOf(number))
            parts << (choice.isReference()                ? '@' + QString::number(choice.low)
                      : choice.kind == Choice::Kind::Real ? '~' + QString::number(realOf(choice), 'g', 17)
                      : choice.isNumber()                 ? QString::number(static_cast<long long>(numberOf(choice)))
                      : choice.opens()                    ? "["
                                                          : "]");
        const TapeStep* step = number > 0 ? &tape.steps[number - 1] : nullptr;
        words << (step && step->thread != 0 ? QString::number(step->thread) + ':' : QString()) +
                     QChar(step ? 'a' + step->command : 's') + parts.join(',');
    }
    return words.join(' ');
}

QList<double> numbersIn(const QString& text)
{
    QList<double> numbers;
    for (const QString& part : text.split(QRegularExpression("[^-0-9.]+"), Qt::SkipEmptyParts))
        numbers << part.toDouble();
    return numbers;
}

double sumOf(const QString& text)
{
    const QList<double> numbers = numbersIn(text);
    return std::accumulate(numbers.begin(), numbers.end(), 0.0);
}

class TextOracle : public CaseRunner {
public:
    explicit TextOracle(Fails fails) : fails_(std::move(fails)) {}

    Execution run(const Tape& tape) override
    {
        ran << textOf(tape);
        return verdict(tape);
    }
    std::optional<Tape> runOnModel(const Tape&) override { return std::nullopt; }
    Found searchNear(const Tape&, std::uint64_t, std::uint64_t count) override
    {
        return {count, near ? verdict(*std::exchange(near, std::nullopt)) : Execution{}};
    }
    /// The fault is in the final check, so every step runs.
    Execution verdict(const Tape& tape) const
    {
        Violation violation;
        violation.phase = Phase::FinalCheck;
        return {tape, fails_(textOf(tape)) ? std::optional(violation) : std::nullopt, {}, tape.steps.size()};
    }

    QStringList ran;
    std::optional<Tape> near;

private:
    Fails fails_;
};

QString after(const std::function<void(Reduction&)>& pass, const QString& start, const Fails& fails)
{
    TextOracle runner(fails);
    const Execution failing = runner.verdict(tapeOf(start));
    if (!failing.violation)
        return "the start does not fail";
    CandidateTester tester(runner, failing, CandidateTester::Clock::time_point::max());
    Reduction reduction(tester, failing.tape);
    pass(reduction);
    return textOf(reduction.best());
}

Fails matching(const char* pattern)
{
    return [expression = QRegularExpression(pattern)](const QString& text) { return text.contains(expression); };
}

TestInfo threeCommands()
{
    TestInfo test;
    test.commands.resize(3);
    return test;
}

} // namespace

class ShrinkTest : public QObject {
    Q_OBJECT

private slots:
    void deleteBlocksLeavesWhatIsNeeded()
    {
        QCOMPARE(after(deleteBlocks, "a a b a a a a a a c a a", matching("b.*c")), "b c");
    }
    void deleteRunsTakesAWholeCycle() { QCOMPARE(after(deleteRuns, "d a b c d", matching("^d( a b c)* d$")), "d d"); }
    void deletePairsTakesAMoveAndItsUndo()
    {
        QCOMPARE(after(deletePairs, "a c b c", matching("^(a c b|c) c$")), "c c");
    }

    void renumberKeepsWhichValuesAreEqual()
    {
        QCOMPARE(after(renumber, "a700 b-31 c700", matching("a(\\S+) b(?!\\1 )\\S+ c\\1$")), "a0 b1 c0");
    }
    void shortenGroupsKeepsCopiesEqualAndHoists()
    {
        QCOMPARE(after(shortenGroups, "a[,1,7,2,] b[,1,7,2,]", matching("a(\\S*7\\S*) b\\1$")), "a[,7,] b[,7,]");
        QCOMPARE(after(shortenGroups, "a[,1,[,2,[,7,],],]", matching("7")), "a[,7,]");
    }
    void lowerEqualValuesMovesThemTogether()
    {
        const Fails fails = [](const QString& text) {
            return numbersIn(text)[0] == numbersIn(text)[1] && numbersIn(text)[0] > 100;
        };
        QCOMPARE(after(lowerEqualValues, "a900 b900", fails), "a101 b101");
    }
    void lowerEachValueFindsEveryThreshold()
    {
        for (int threshold = 0; threshold < 1000; threshold += 1 + threshold / 8) {
            const Fails fails = [&](const QString& text) { return std::abs(sumOf(text)) >= threshold; };
            QCOMPARE(after(lowerEachValue, "a-999", fails), 'a' + QString::number(threshold));
        }
        QCOMPARE(after(lowerEachValue, "a~81234.567", [](const QString& text) { return sumOf(text) > 41.3; }), "a~42");
        QCOMPARE(after(lowerEachValue, "a~0.7391",
                       [](const QString& text) { return sumOf(text) > 0.45 && sumOf(text) < 0.9; }),
                 "a~0.5");
    }
    void shiftValuesKeepsTheirDistance()
    {
        QCOMPARE(after(shiftValues, "a500 b517",
                       [](const QString& text) { return numbersIn(text)[1] - numbersIn(text)[0] == 17; }),
                 "a0 b17");
    }
    void mergeBranchesMovesWhatNeedsNoThreadToThePrefix()
    {
        QCOMPARE(after(mergeBranches, "1:a 1:b 2:b", matching("a.*1:b.*2:b")), "a 1:b 2:b");
    }
    void moveAmountsEmptiesAStep()
    {
        QCOMPARE(after(moveAmounts, "a600 a600 a600", [](const QString& text) { return sumOf(text) >= 1800; }),
                 "a800 a1000");
        QCOMPARE(after(moveAmounts, "s5 a a",
                       [](const QString& text) { return sumOf(text) + static_cast<double>(text.count('a')) == 7; }),
                 "s7");
        QCOMPARE(after(moveAmounts, "a[,1,] a[,2,]", matching("1.*2")), "a[,1,2,]");
    }
    void repointReferencesDeletesTheLaterMaker()
    {
        QCOMPARE(after(repointReferences, "a a b@1 c@2", matching("^a a b@1 c@2$|^a b@1 c@1$")), "a b@1 c@1");
    }
    void swapValuesPutsTheSimplerFirst()
    {
        QCOMPARE(after(swapValues, "a1 a0 b1", matching("a(.) a(?!\\1). b\\1")), "a0 a1 b0");
    }
    void reorderStepsPutsEarlierCommandsFirst()
    {
        QCOMPARE(after(reorderSteps, "c b a d", matching("c.*b")), "a c b d");
    }
    void replaceCommandsFindsAShortCut()
    {
        QCOMPARE(
            after([](Reduction& reduction) { replaceCommands(reduction, 3); }, "a a c", matching("^(a a|b) [ac]$")),
            "b a");
    }
    void scanValuesFindsAMultiple()
    {
        QCOMPARE(after(scanValues, "a763",
                       [](const QString& text) { return sumOf(text) > 0 && std::fmod(sumOf(text), 7) == 0; }),
                 "a7");
        QCOMPARE(after(scanValues, "a975",
                       [](const QString& text) { return sumOf(text) > 100 && std::fmod(sumOf(text), 97) == 5; }),
                 "a102");
    }
    void balanceValuesKeepsATotal()
    {
        const Fails fails = [](const QString& text) {
            const QList<double> parts = numbersIn(text);
            return parts[0] + parts[1] == parts[2] && parts[2] > 700 && parts[1] <= 500;
        };
        QCOMPARE(after(balanceValues, "a600 a300 b900", fails), "a201 a500 b701");
    }
    void deleteAndAdjustFollowsAnIndex()
    {
        QCOMPARE(after(deleteAndAdjust, "a a b2",
                       [](const QString& text) {
                           return text.contains('b') && sumOf(text) == static_cast<double>(text.count('a'));
                       }),
                 "b0");
    }

    void anArgumentIsEssentialIfOnlyItsLastPartMatters()
    {
        TextOracle runner(matching("7,\\]"));
        TestInfo test = threeCommands();
        test.commands[0].arguments = {"list"};
        Shrinker shrinker(runner, test, runner.verdict(tapeOf("a[," + QString("0,").repeated(20) + "7,]")),
                          Seconds{600});
        QVERIFY(shrinker.roles().at(0).essential);
    }

    void stageThreeLeavesALocalMinimum()
    {
        TextOracle runner(matching("^a a a a a a a$|c9.* b7"));
        runner.near = tapeOf("a c9 a a a a a a b7 a");
        const TestInfo test = threeCommands();
        Shrinker shrinker(runner, test, runner.verdict(tapeOf("a a a a a a a")), Seconds{600});
        shrinker.shrink();
        QCOMPARE(textOf(shrinker.best()), "c9 b7");
        QVERIFY(shrinker.counts().stepsToFirstMinimum < shrinker.counts().steps);
    }

    void aRaceThatPassesByLuckIsTriedAgain()
    {
        const QString start = "b a 1:b 1:a 2:a 2:b";
        QHash<QString, int> tries;
        TextOracle runner([&](const QString& text) {
            return text == start || (matching("1:a.*2:a")(text) && ++tries[text] % 3 == 0);
        });
        const TestInfo test = threeCommands();
        Shrinker shrinker(runner, test, runner.verdict(tapeOf(start)), Seconds{600});
        shrinker.shrink();
        QCOMPARE(textOf(shrinker.best()), "1:a 2:a");
    }

    void noCandidateRunsTwiceOrIsLongerThanTheStart()
    {
        Random random(1);
        const TestInfo test = threeCommands();
        for (int round = 0; round < 10; ++round) {
            QString start;
            const std::uint64_t length = 2 + random.below(12);
            for (std::uint64_t i = 0; i < length; ++i)
                start += QChar('a' + static_cast<int>(random.below(3))) + QString::number(1 + random.below(900)) + ' ';
            const double limit = std::ceil(sumOf(start) * random.unit());
            TextOracle runner([&](const QString& text) { return sumOf(text) >= limit; });
            Shrinker shrinker(runner, test, runner.verdict(tapeOf(start)), Seconds{600});
            shrinker.shrink();
            QCOMPARE(runner.ran.removeDuplicates(), 0);
            for (const QString& candidate : runner.ran)
                QVERIFY(tapeOf(candidate).steps.size() <= length);
            QCOMPARE(sumOf(textOf(shrinker.best())), limit);
            QCOMPARE(static_cast<double>(shrinker.best().steps.size()), std::ceil(limit / 1000));
        }
    }
};

QTEST_APPLESS_MAIN(ShrinkTest)
#include "shrink_test.moc"
