#include "cli/shell.hpp"
#include "support/statistics.hpp"
#include "support/text.hpp"

#include <QTest>

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

std::string replayOfStack(int pushes, const std::string& last = "clear")
{
    std::string json = R"({"format": "whittle-replay", "version": 1, "test": "stack", "steps": [)";
    for (int i = 0; i < pushes; ++i)
        json += R"({"command": "push", "args": {"text": "hello"}}, )";
    return json + R"({"command": ")" + last + "\"}]}";
}

/// The last that the output offers.
std::string printedCommand(const std::string& output)
{
    const std::size_t start = output.rfind("Replay: ") + 8;
    return output.substr(start, output.find('\n', start) - start);
}

} // namespace

class CliTest : public QObject {
    Q_OBJECT

    std::optional<Shell> shell;
    Outcome last;

private slots:
    void init() { shell.emplace(); }

    void helpAndVersionSucceed()
    {
        RUN(0, "whittle --version && whittle --help && whittle run --help");
        for (const char* part : {"whittle 1.", "Exit status", "--memory-limit MIB"})
            VERIFY_HAS(last.output, part);
        RUN(0, "source <(whittle describe --as bash); COMP_WORDS=(whittle export --as g); COMP_CWORD=3;"
               "_whittle whittle g --as; echo \"${COMPREPLY[*]}\"");
        QCOMPARE(last.output, "gtest\n");
    }

    void aWrongCallExitsWith2AndNamesTheCause()
    {
        shell->write("text.so", "not a library");
        shell->write("typed.json", replayOfStack(1));
        const std::vector<std::pair<std::string, std::string>> calls{
            {"", "Usage"},
            {"dance", "dance"},
            {"text.so", "whittle run text.so"},
            {"replay" + stack, "it is a plugin"},
            {"run", "PLUGIN is required"},
            {"run none.so", "none.so"},
            {"list text.so", "text.so"},
            {"run" + stack + "--test nope", "nope"},
            {"run" + stack + "--runs -1", "--runs \"-1\": expected a whole number"},
            {"run" + stack + "--time nan", "--time"},
            {"run" + stack + "--threads 5", "from 1 to 4"},
            {"run" + stack + "--shard 3/2", "from 1 to 2"},
            {"run" + stack + "--weight nope=1", "no command named \"nope\""},
            {"run" + stack + "--min-commands 9 --max-commands 2", "above"},
            {"run" + stack + "--saved a --no-saved", "exclude"},
            {"run" + stack + "--report text.so/report.json", "cannot write"},
            {"replay typed.json", "names no plugin"},
            {"replay typed.json --break-at 3 --plugin" + stack, "the case has 2 steps"},
            {"export typed.json --as pdf", "expected one of"},
            {"export typed.json --as html --output typed.json", "would be lost"},
            {"merge typed.json --report out.json", "only reports"}};
        for (const auto& [call, cause] : calls) {
            RUN(2, "whittle " + call);
            VERIFY_HAS(last.errors, cause);
        }
    }

    void aFailurePrintsAllThatAPersonNeeds()
    {
        RUN(1, "whittle run" + stack + "--seed 1 --report out/report.json --junit out/junit.xml");
        for (const char* part : {"FAILED stack", "3  push(text=\"AAAAA\")\n  >  4  clear() -> 2", "Original",
                                 "Model: []", R"(SUT:   {items_: ["AAAAA", "AAAAA"]})", "Seed: 1", "stack.cpp:"})
            VERIFY_HAS(last.output, part);
        QCOMPARE(shell->report("out/report.json").tests.at(0).failures.at(0).shrunk.input.steps.size(), 4U);
        VERIFY_HAS(shell->read("out/junit.xml"), "<failure type=\"postcondition\"");
    }

    void everyTestRunsWhateverTheEarlierOnesFound()
    {
        RUN(0, "whittle list" + mixed);
        QCOMPARE(last.output, "it's; [a] \"<b>\"\npasses\ntwo bugs\nwaits\n");
        RUN(1, "whittle run" + mixed + "--seed 1 --runs 200 --no-saved --report - > report.json");
        VERIFY_HAS(last.errors, "4 tests: 2 passed, 2 failed");
        QCOMPARE(shell->report("report.json").tests.size(), 4U);
        QVERIFY(!std::filesystem::exists(*shell / ".whittle"));
    }

    void thePrintedCommandFailsTheSameWay()
    {
        shell->write("typed.json", replayOfStack(9));
        const std::string awkward = "run 'my plugin.so' --test \"$(whittle list" + mixed + "| head -1)\" --seed='-a b'";
        RUN(0, "cp" + mixed + "'my plugin.so'");
        for (const auto& [call, verdict] : std::vector<std::pair<std::string, std::string>>{
                 {awkward + " --saved 'my folder'", "short pages"},
                 {awkward + " --no-saved --max-commands 300 --weight '=1+1=3'", "short pages"},
                 {"shrink typed.json --plugin" + stack, "clear() -> 2"}}) {
            RUN(1, "whittle " + call);
            const std::string command = printedCommand(last.output);
            RUN(1, command);
            VERIFY_HAS(last.output, verdict);
        }
    }

    void aHandTypedFileReplaysAndShrinks()
    {
        shell->write("passing.json", replayOfStack(2));
        shell->write("long.json", replayOfStack(55));
        shell->write("stale.json", replayOfStack(1, "wipe"));
        RUN(0, "whittle replay passing.json --plugin" + stack);
        RUN(0, "whittle shrink passing.json --plugin" + stack);
        VERIFY_HAS(last.output, "nothing to shrink");
        RUN(2, "whittle replay stale.json --plugin" + stack);
        VERIFY_HAS(last.errors, "wipe");
        RUN(2, "whittle shrink stale.json --plugin" + stack);
        RUN(1, "whittle shrink long.json --shrink-time 0 --report first.json --plugin" + stack);
        QVERIFY(!shell->report("first.json").tests.at(0).failures.at(0).shrinking.finished);
        RUN(1, "whittle shrink first.json --report second.json --output short.json");
        const Failure failure = shell->report("second.json").tests.at(0).failures.at(0);
        QCOMPARE(failure.shrunk.input.steps.size(), 4U);
        QCOMPARE(failure.original.input.steps.size(), 56U);
        RUN(1, "whittle replay short.json --in-process");
    }

    void anArgumentThatIsLeftOutIsNamed()
    {
        shell->write("typed.json", replayOfStack(1));
        RUN(0, "whittle replay typed.json --plugin" + stack);
        QCOMPARE(last.errors, "");
        for (const char* call : {"whittle replay typo.json --plugin", "whittle shrink typo.json --plugin"}) {
            RUN(0, "sed s/args/arg/ typed.json > typo.json");
            RUN(0, call + stack);
            VERIFY_HAS(last.errors, "simplest value: text in step 1");
        }
    }

    void aTypedFileOf56StepsShrinksToThe3ThatMatter()
    {
        std::string steps;
        for (int i = 0; i < 26; ++i)
            steps += R"({"command": "up"}, {"command": "down"}, )";
        shell->write("typed.json",
                     R"({"format": "whittle-replay", "version": 1, "test": "two bugs", "steps": [)" + steps +
                         R"({"command": "up"}, {"command": "up"}, {"command": "up"}, {"command": "down"}]})");
        RUN(1, "whittle shrink typed.json --report report.json --plugin" + mixed);
        const Failure failure = shell->report("report.json").tests.at(0).failures.at(0);
        QCOMPARE(failure.violation.cause, "SIGSEGV");
        QCOMPARE(failure.original.input.steps.size(), 56U);
        QCOMPARE(failure.shrunk.input.steps.size(), 3U);
    }

    void aReplayRunsTheSavedStepsOnceAndNothingElse()
    {
        for (const auto& [weight, verdict, steps] :
             {std::tuple{"up=0", "down: ", "down down "}, {"down=0", "SIGSEGV", "up up up "}}) {
            RUN(1, "rm -rf .whittle log; whittle run" + mixed + "--test 'two bugs' --seed 1 --weight " + weight);
            RUN(1, "STEP_LOG=log whittle replay .whittle/*.json");
            VERIFY_HAS(last.output, verdict);
            QVERIFY(!has(last.output, "was another"));
            QCOMPARE(shell->read("log"), steps);
        }
    }

    void eachFailureOfAReportCanBeChosen()
    {
        RUN(1, "whittle run" + mixed + "--test 'two bugs' --keep-going --seed 1 --runs 30 --report report.json");
        RUN(1, "whittle replay report.json");
        VERIFY_HAS(last.output, "SIGSEGV");
        VERIFY_HAS(last.output, "down: ");
        RUN(1, "whittle replay report.json --failure 2 | grep FAILED");
        QCOMPARE(last.output, "FAILED two bugs\n");
        RUN(2, "whittle replay report.json --failure 3");
    }

    void onlyReplayAndShrinkLoadThePluginThatAFileNames()
    {
        RUN(1, "cp" + stack + "plugin.so; whittle run plugin.so --report report.json");
        RUN(0, R"(cp "$PLUGINS/telltale.so" plugin.so
            for form in replay command cpp gtest qtest markdown html; do whittle export report.json --as $form || exit; done
            whittle merge report.json --report merged.json; ! test -e plugin-was-loaded)");
        RUN(0, "whittle replay report.json; test -e plugin-was-loaded");
        VERIFY_HAS(last.errors, "Loading the plugin");
    }

    void shardsMergeIntoWhatOneRunCounts()
    {
        RUN(0, "call=(whittle run" + mixed + R"(--test passes --seed 5 --runs 500); "${call[@]}" --report whole.json
            for i in 1 2 3; do "${call[@]}" --shard $i/3 --report $i.json; done
            whittle merge 3.json 1.json 2.json --report merged.json)");
        const TestReport whole = shell->report("whole.json").tests.at(0);
        const TestReport merged = shell->report("merged.json").tests.at(0);
        QCOMPARE(merged.statistics.runs, 500U);
        QVERIFY(untimed(merged.statistics) == untimed(whole.statistics));
        QCOMPARE(merged.warnings, whole.warnings);
        RUN(2, "whittle merge 1.json 3.json --report partial.json");
        VERIFY_HAS(last.errors, "shard 2 of 3 is missing");
    }

    void verboseAndObservationsShowEveryRun()
    {
        RUN(0, "whittle run" + fixedStack +
                   "--runs 7 --verbose --observations log.jsonl | grep -c '^stack, run '"
                   "&& grep -c '\"status\": \"passed\"' log.jsonl");
        QCOMPARE(last.output, "7\n7\n");
        RUN(130, "whittle run" + fixedStack + "--time 1000 --verbose | head -1");
    }

    void onlyATerminalGetsColourAndProgress()
    {
        const std::string call = "whittle run" + fixedStack + "--time 0.3";
        RUN(0, call);
        QVERIFY(!has(last.output + last.errors, "\x1B") && !has(last.errors, "searching"));
        RUN(0, "script -qec '" + call + "' /dev/null");
        VERIFY_HAS(last.output, "\x1B[32mPASSED");
        VERIFY_HAS(last.output, "stack: searching");
        RUN(0, "NO_COLOR=1 script -qec '" + call + "' /dev/null");
        QVERIFY(!has(last.output, "\x1B[32m"));
    }

    void aSpecAlsoRunsInThisProcess()
    {
        RUN(1, R"(whittle run "$EXAMPLES/cart.so" --spec "$EXAMPLES/cart/spec.yaml" --in-process --seed 1 )"
               "--shrink-time 0.1 --report report.json");
        RUN(1, "whittle replay report.json --break-at 1");
        VERIFY_HAS(last.output, "load(save(basket)) == basket");
    }

    void breakAtStopsOnlyUnderADebugger()
    {
        shell->write("typed.json", replayOfStack(3));
        const std::string call = "whittle replay typed.json --break-at 4 --plugin" + stack;
        RUN(1, call);
        VERIFY_HAS(last.errors, "No debugger is attached");
        if (shell->run("gdb -nx -batch -return-child-result -ex run /bin/true").status != 0)
            QSKIP("gdb may not trace processes here");
        RUN(0, "gdb -nx -batch -ex run -ex continue --args " + call + " 2>&1");
        VERIFY_HAS(last.output, "Stopped before step 4, clear()");
        QVERIFY(has(last.output, "SIGTRAP") && last.output.find("SIGTRAP") < last.output.find("FAILED"));
    }
};

QTEST_GUILESS_MAIN(CliTest)
#include "cli_test.moc"
