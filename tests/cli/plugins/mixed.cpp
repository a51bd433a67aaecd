// Several tests in one plugin, some with awkward names and values. With FIXED in the environment they all pass.
#include <whittle/whittle.hpp>

#include <cmath>
#include <csignal>
#include <fstream>
#include <unistd.h>

namespace gen = whittle::gen;

namespace {

bool fixed()
{
    return std::getenv("FIXED") != nullptr;
}

/// The SUT's own account of what ran, in the file that STEP_LOG names.
void logStep(const char* command)
{
    if (const char* file = std::getenv("STEP_LOG"))
        std::ofstream(file, std::ios::app) << command << ' ';
}

/// While a file named "hold" exists, holds the step and a child process, and lists both processes in "running".
void holdStep()
{
    if (access("hold", F_OK) != 0)
        return;
    const pid_t child = fork();
    if (child != 0)
        std::ofstream("running") << getpid() << ' ' << child << '\n';
    while (access("hold", F_OK) == 0)
        usleep(10'000);
    if (child == 0)
        _exit(0);
}

struct Notes {
    int level = 0;
    std::vector<std::string> pages;
};

void defineAwkward(whittle::Suite& suite)
{
    using Page = whittle::Ref<std::size_t>;
    using Pages = std::vector<Page>;
    static const std::string text("\"\\ ?\?/ */ {page} </script> \0 \xFF"
                                  "A \xC3\xA9\n",
                                  36);
    auto test = suite.stateful<Pages, Notes>("it's; [a] \"<b>\"");
    test.given("level", gen::integer<int>(0, 90))
        .model([] { return Pages(); })
        .sut([](int level) {
            return Notes{level, {}};
        })
        .showSut([](const Notes& notes) { return notes.pages; })
        .standalone("#include <vector>", "const int level = {level};\nstd::vector<std::string> pages;");
    test.command("<script>")
        .exec([](Notes& notes) {
            notes.pages.emplace_back();
            return notes.pages.size() - 1;
        })
        .next([](Pages& model, Page page) { model.push_back(page); })
        .code("const auto {result} = pages.size(); pages.emplace_back();");
    test.command("=1+1")
        .forall("page", [](const Pages& model) { return gen::elementOf(model); })
        .forall("text", gen::elementOf<std::string>({"plain", text}))
        .forall("extremes",
                gen::tuple(gen::integer<std::int64_t>(INT64_MIN, INT64_MIN),
                           gen::integer<std::uint64_t>(UINT64_MAX, UINT64_MAX), gen::elementOf<double>({NAN}),
                           gen::vectorOf(gen::string()).length(2), gen::optional(gen::boolean())))
        .exec(
            [](std::size_t page, const std::string& words, const auto&, Notes& notes) { notes.pages.at(page) = words; })
        .code("pages.at({page}) = {text};");
    test.invariant("short pages",
                   [](const Pages&, const Notes& notes) {
                       return fixed() || notes.level < 7 || notes.pages.size() < 2 || notes.pages[1] != text;
                   })
        .code("std::getenv(\"FIXED\") || level < 7 || pages.size() < 2 || pages[1].size() != 36");
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    if (access("hold-loading", F_OK) == 0)
        holdStep();
    defineAwkward(suite);

    suite.stateful<int>("passes")
        .sut([] { return 0; })
        .command("add")
        .forall("amount", gen::integer<int>(0, 1000))
        .run([](int amount, int& sum) { sum += amount; })
        .command("halve")
        .pre([](const int& sum) { return sum % 2 == 0; })
        .run([](int& sum) { sum /= 2; });

    suite.stateful<int>("two bugs")
        .sut([] { return 0; })
        .command("up")
        .run([](int& level) {
            logStep("up");
            if (++level == 3 && !fixed())
                std::raise(SIGSEGV);
        })
        .command("down")
        .run([](int& level) {
            logStep("down");
            WHITTLE_CHECK((--level > -2 || fixed()));
        });

    suite.stateful<int>("waits").sut([] { return 0; }).command("wait").run([](int&) { holdStep(); });
}
