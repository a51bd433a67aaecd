// What `.check()` returns, its settings and scripts, wrong definitions, and how values are shown.
#include "support/text.hpp"

#include <QTest>
#include <atomic>
#include <iostream>
#include <stack>
#include <variant>
#include <whittle/check.hpp>

namespace gen = whittle::gen;
using whittle::Result;

namespace {

using Items = std::vector<int>;

/// A correct stack of digits.
auto stackTest()
{
    auto test = whittle::stateful<Items, Items>("stack").model([] { return Items{}; }).sut([] { return Items{}; });
    test.command("push").forall("digit", gen::integer(0, 9)).run([](int digit, Items& model, Items& sut) {
        model.push_back(digit);
        sut.push_back(digit);
    });
    test.command("pop").pre([](const Items& model) { return !model.empty(); }).run([](Items& model, Items& sut) {
        model.pop_back();
        sut.pop_back();
    });
    return test;
}

auto bareTest()
{
    return whittle::stateful<int>("bare").sut([] { return 0; });
}

constexpr auto increment = [](int& sut) { return ++sut; };

/// Its constructor keeps it from being a plain struct.
struct Secret {
    explicit Secret(int start = 0) : level(start) {}

    int level;
};

struct Place {
    std::string city;
    int position = 0;

    friend bool operator==(const Place&, const Place&) = default;
};

struct Point {
    int x = 0;
    friend std::ostream& operator<<(std::ostream& out, Point point) { return out << "x" << point.x; }
};

enum class Suit { Hearts, Spades };

template <class F>
std::string shown(F view)
{
    return bareTest()
        .showSut([view](int) { return view(); })
        .command("inc")
        .run(increment)
        .check(whittle::Script())
        .finalSut;
}

template <class F>
std::string printedBy(F action)
{
    std::ostringstream printed;
    std::streambuf* const before = std::cout.rdbuf(printed.rdbuf());
    action();
    std::cout.rdbuf(before);
    return printed.str();
}

} // namespace

class CheckTest : public QObject {
    Q_OBJECT

private slots:
    void anInvariantShrinksToFivePushesAndPrintsTheFinalState()
    {
        const unsigned line = __LINE__ + 1;
        const auto test = stackTest().invariant("size below 5", [](const Items& sut) { return sut.size() < 5; });
        const Result result = test.check({.seed = 1, .shrinkSeconds = 1});
        QVERIFY(result.failed() && !result.passed() && !result);
        QCOMPARE(result.kind, "invariant");
        QCOMPARE(result.where, "size below 5");
        QCOMPARE(result.line, line);
        QVERIFY(result.file.ends_with("check_test.cpp"));
        QCOMPARE(result.shrunk.size(), 5U);
        for (const Result::Step& step : result.shrunk)
            QVERIFY(step.command == "push" && step.arguments == decltype(step.arguments)({{"digit", "0"}}));
        QVERIFY(result.original.size() >= 5);
        QCOMPARE(result.finalModel, "[0, 0, 0, 0, 0]");
        QCOMPARE(result.finalSut, "[0, 0, 0, 0, 0]");
        const std::string printed = printedBy([&] { std::cout << result; });
        for (const char* part : {"FAILED stack", "size below 5", "push(digit=0)", "SUT:   [0, 0, 0, 0, 0]", "Seed: 1"})
            VERIFY_HAS(printed, part);
    }

    void aPassHasItsCoverageAndItsLastState()
    {
        Result result = stackTest().check({.seed = "pass"});
        QVERIFY(result && result.shrunk.empty() && result.warnings.empty());
        QCOMPARE(result.runs, 100U);
        QCOMPARE(result.coverage["push"].run + result.coverage["pop"].run, result.commands);
        QVERIFY(result.coverage["pop"].blocked > 0 && result.coverage["push"].blocked == 0);
        QVERIFY(result.finalSut.starts_with('[') && result.finalSut == result.finalModel);
    }

    void optionsOverrideTheTestsSettings()
    {
        const auto test = stackTest().seed("own").numRuns(7).minCommands(3).maxCommands(3);
        const Result own = test.check();
        QVERIFY(own.seed == "own" && own.runs == 7 && own.commands == 21);
        const Result asked = test.check({.seed = 5, .numRuns = 4, .minCommands = 10, .maxCommands = 10});
        QVERIFY(asked.seed == "5" && asked.runs == 4 && asked.commands == 40);
        QCOMPARE(test.check({.maxCommands = 2}).commands, 14U);
        QCOMPARE(test.check({.minCommands = 5}).commands, 35U);
    }

    void aSeedThatWasDrawnRepeatsTheSearch()
    {
        const Result first = stackTest().check();
        const Result again = stackTest().check({.seed = first.seed});
        QVERIFY(again.commands == first.commands && again.finalSut == first.finalSut);
        QVERIFY(stackTest().check().seed != first.seed);
    }

    void aVerboseTestPrintsEachRunUnlessOverridden()
    {
        const auto test = stackTest().seed(1).numRuns(3).minCommands(1);
        QCOMPARE(printedBy([&] { test.check(); }), "");
        const std::string asked = printedBy([&] { test.check({.verbose = true}); });
        VERIFY_HAS(asked, "Run 3");
        VERIFY_HAS(asked, "push(digit=");
        test.verbose();
        QCOMPARE(printedBy([&] { test.check(); }), asked);
        QCOMPARE(printedBy([&] { test.check({.verbose = false}); }), "");
    }

    void atMostOneRunOf200IsEmpty()
    {
        for (int seed = 1; seed <= 20; ++seed) {
            const auto test = bareTest().command("inc").run(increment).label("moved", [](int sut) { return sut > 0; });
            QVERIFY(test.check({.seed = seed, .numRuns = 200}).labels["moved"] >= 199);
        }
    }

    void weightsSetTheOdds()
    {
        const auto test = bareTest().command("often").weight(9).run(increment).command("seldom").run(increment);
        Result result = test.check({.seed = 1, .numRuns = 1000});
        QVERIFY(result.coverage["often"].run > 2 * result.coverage["seldom"].run);
        QVERIFY(result.coverage["seldom"].run > 0);
    }

    void aCommandThatIsNeverEnabledHasAZeroAndAWarning()
    {
        Result result = stackTest()
                            .command("never")
                            .pre([](const Items&) { return false; })
                            .run([](Items&, Items&) {})
                            .check({.seed = 1});
        QVERIFY(result.passed());
        QVERIFY(result.coverage["never"].run == 0 && result.coverage["never"].blocked > 0);
        VERIFY_HAS(result.text, R"(Command "never" never ran)");
    }

    void coverWarnsOnlyOfTheLabelThatMissedItsShare()
    {
        auto test =
            bareTest().label("past 1", [](int sut) { return sut > 1; }).cover("past 1", 0.5).cover("at 1000", 0.1);
        test.command("inc").run([](int& sut) { whittle::label(++sut == 1000 ? "at 1000" : "stepped"); });
        Result result = test.command("wait").run([](int&) {}).check({.seed = 1});
        QVERIFY(result.passed());
        QVERIFY(result.labels["stepped"] >= result.labels["past 1"] && result.labels["past 1"] >= 50);
        VERIFY_HAS(result.text, R"(Label "at 1000" covered 0% of the runs; 10% is required.)");
        QVERIFY(result.text.find("past 1") == std::string::npos);
    }

    void aFilterThatRejectsEverythingIsReportedAndEnds()
    {
        const auto nothing = gen::integer<int>().filter([](int) { return false; });
        const auto inCommand = bareTest().command("set").forall("value", nothing).run([](int, int&) {});
        VERIFY_HAS(inCommand.check({.seed = 1}).text, R"(A filter in "set" rejected 100%)");
        const auto inStart = bareTest().given("value", nothing).command("inc").run(increment);
        VERIFY_HAS(inStart.check({.seed = 1}).text, "a filter rejected nearly every starting value");
        const Result property =
            whittle::property("p").forall("value", nothing).holds([](int) { return false; }).check({.seed = 1});
        VERIFY_HAS(property.text, "rejected 100%");
    }

    void aSetThatCannotBeFilledBlocksItsCommand()
    {
        const auto test = bareTest()
                              .command("inc")
                              .run(increment)
                              .command("fill")
                              .forall("bits", gen::setOf(gen::boolean()).length(3))
                              .run([](const auto&, int&) {});
        VERIFY_HAS(test.check({.seed = 1, .numRuns = 20}).text, R"(Command "fill" never ran)");
    }

    void aScriptRunsOnceAsWritten()
    {
        whittle::Script script;
        script.step("push", {{"digit", 7}});
        script.step("push", {{"digit", 8}});
        script.step("pop");
        const Result passed = stackTest().check(script);
        QVERIFY(passed && passed.runs == 1 && passed.commands == 3);
        QCOMPARE(passed.finalSut, "[7]");

        const Result failed =
            stackTest().invariant("one", [](const Items& sut) { return sut.size() < 2; }).check(script);
        QCOMPARE(failed.where, "one");
        QCOMPARE(failed.finalSut, "[7, 8]");
    }

    void aScriptPassesGivensAndReferences()
    {
        using Ids = std::vector<whittle::Ref<int>>;
        const auto test = whittle::stateful<Ids, int>("ids")
                              .given("first", gen::integer(0, 99))
                              .model([] { return Ids{}; })
                              .sut([](int first) { return first; })
                              .command("make")
                              .exec(increment)
                              .next([](Ids& model, whittle::Ref<int> id) { model.push_back(id); })
                              .command("load")
                              .forall("id", [](const Ids& model) { return gen::elementOf(model); })
                              .exec([](int id, int& sut) { sut = -id; });
        whittle::Script script;
        script.given("first", 40);
        script.step("make");
        const auto second = script.step("make");
        script.step("make");
        script.step("load", {{"id", second}});
        QCOMPARE(test.check(script).finalSut, "-42");
    }

    void aScriptThatDoesNotFitIsAnError()
    {
        const std::pair<whittle::Script::Step, const char*> misfits[] = {{{"pop", {}}, "precondition"},
                                                                         {{"psuh", {}}, "psuh"},
                                                                         {{"push", {{"digit", 10}}}, "digit"},
                                                                         {{"push", {{"digit", "one"}}}, "digit"},
                                                                         {{"push", {{"dijit", 1}}}, "dijit"}};
        for (const auto& [step, cause] : misfits) {
            whittle::Script script;
            script.steps = {step};
            const Result result = stackTest().check(script);
            QVERIFY2(!result.passed() && !result.failed(), result.text.c_str());
            VERIFY_HAS(result.error, cause);
        }
    }

    void aWrongDefinitionIsOneSentence()
    {
        const auto digit = gen::integer(0, 9);
        const auto inc = [] { return bareTest().command("inc").run(increment); };
        const auto lost = bareTest().command("lost");
        static_cast<void>(lost.forall("a", digit));
        const std::pair<Result, const char*> mistakes[] = {
            {bareTest().command("idle").check(),
             R"(test "bare": command "idle" has no run, exec or transform to say what it does)"},
            {bareTest().check(), "it has no commands"},
            {inc().command("inc").run(increment).check(), R"(duplicate command name "inc")"},
            {bareTest().command("").run(increment).check(), "every command needs a name"},
            {inc().run(increment).check(), R"(command "inc" has more than one run, exec or transform)"},
            {inc().forall("late", digit).check(), "put the arguments first"},
            {lost.run(increment).check(), "use the handle that forall returns"},
            {bareTest().command("add").forall("a", digit).forall("a", digit).run([](int, int, int&) {}).check(),
             R"(duplicate argument name "a")"},
            {inc().weight(-1).check(), "its weight must be 0 or more"},
            {inc().cover("half", 50).check(), "takes a share from 0 to 1"},
            {inc().minCommands(9).maxCommands(3).check(), "minCommands is above maxCommands"},
            {inc().numRuns(-5).check(), "numRuns must be 1 or more"},
            {inc().maxCommands(-1).check(), "maxCommands must be 0 or more"},
            {whittle::stateful<int>("t").command("inc").run(increment).check(), "it has no sut(...)"},
            {whittle::stateful<int, int>("t").sut([] { return 0; }).check(), "it has no model(...)"},
            {bareTest().given("a", digit).sut([](int a) { return a; }).given("b", digit).check(), "every given"},
            {stackTest()
                 .command("size")
                 .run([](Items&, Items&) { return 0; })
                 .expect([](const Items&) { return 0; })
                 .check(),
             "use post, or exec and next"}};
        for (const auto& [result, sentence] : mistakes) {
            VERIFY_HAS(result.error, sentence);
            QVERIFY(!result.passed() && !result.failed() && result.error.find('\n') == std::string::npos);
        }
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, gen::integer(2, 1));
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, whittle::Suite().check("absent"));
    }

    void aPlainStructShowsByFieldAndAnOldPickOfItStillRuns()
    {
        const auto test = whittle::stateful<Place, Place>("travel")
                              .model([] { return Place{}; })
                              .sut([] { return Place{}; })
                              .command("go")
                              .forall("to", gen::elementOf(std::vector<Place>{{"Oslo", 1}, {"Rome", 0}}))
                              .exec([](const Place& to, Place& sut) {
                                  return sut = {to.city, 1};
                              })
                              .expect([](const Place& to, const Place&) { return to; });
        const Result found = test.check({.seed = 1, .shrinkSeconds = 1});
        VERIFY_HAS(found.text, R"(go(to={city: "Rome", position: 0}) -> {city: "Rome", position: 1})");
        QCOMPARE(found.message, R"(expected {city: "Rome", position: 0}, got {city: "Rome", position: 1})");
        QCOMPARE(found.finalSut, R"({city: "Rome", position: 1})");

        const auto going = [&](const std::vector<whittle::Literal::Named>& to) {
            whittle::Script script;
            script.step("go", {{"to", whittle::Literal::record(to)}});
            return test.check(script);
        };
        QVERIFY(going({{"position", 0}}).passed());
        QVERIFY(going({{"position", 1}}).failed());
        QVERIFY(going({{"city", "Rome"}, {"position", 0}}).failed());
        VERIFY_HAS(going({{"city", "Bern"}, {"position", 0}}).error, "not one of the values");
    }

    void aTypeThatCannotBeShownStillRuns()
    {
        const Result result = whittle::stateful<Secret>("secret")
                                  .sut([] { return Secret{}; })
                                  .command("set")
                                  .forall("to", gen::construct<Secret>(gen::integer(0, 9)))
                                  .run([](Secret to, Secret& sut) { sut = to; })
                                  .invariant("low", [](const Secret& sut) { return sut.level < 5; })
                                  .check({.seed = 1, .shrinkSeconds = 1, .debugInfo = false});
        VERIFY_HAS(result.text, "1  set(to=[5])");
        QCOMPARE(result.finalSut, "<Secret: debug information was not read>");
    }

    void valuesAreShownByTheirShape()
    {
        QCOMPARE(shown([] {
                     return std::map<std::string, std::optional<Point>>{{"a", Point{1}}, {"b", {}}};
                 }),
                 R"({"a": x1, "b": null})");
        QCOMPARE(shown([] { return std::tuple(Suit::Spades, 'c', std::int8_t{-1}, 0.5F, true); }),
                 R"((Spades, "c", -1, 0.5, true))");
        QCOMPARE(shown([] {
                     return whittle::fields("top", std::stack<int>({1, 2}), "held", std::make_unique<int>(3));
                 }),
                 "{top: [1, 2], held: 3}");
        QCOMPARE(shown([] {
                     return std::vector<std::variant<bool, std::set<int>>>{true, std::set{2, 1}};
                 }),
                 "[true, {1, 2}]");
        QCOMPARE(shown([] { return std::shared_ptr<void>(std::make_shared<int>()); }),
                 "<std::shared_ptr<void>: debug information was not read>");
        QCOMPARE(shown([] { return std::vector<bool>{true, false}; }), "[true, false]");
        VERIFY_HAS(shown([]() -> int { throw std::runtime_error("no view"); }), "threw while showing this: no view");
    }
};

QTEST_GUILESS_MAIN(CheckTest)
#include "check_test.moc"
