// Tests that give the window something hard to show.
#include <whittle/whittle.hpp>

#include <csignal>
#include <cstdio>
#include <map>
#include <numeric>
#include <string>
#include <vector>

namespace gen = whittle::gen;

namespace {

auto counter(whittle::Suite& suite, const std::string& name)
{
    return suite.stateful<int, int>(name).model([] { return 0; }).sut([] { return 0; });
}

void addWide(whittle::Suite& suite)
{
    auto test = counter(suite, "wide");
    test.label("zero", [](const int& model) { return model == 0; })
        .label("seven", [](const int& model) { return model == 7; })
        .label("out of reach", [](const int& model) { return model < 0; })
        .cover("zero", 0.5)
        .cover("out of reach", 0.1);
    test.command("never").pre([](const int&) { return false; }).run([](int&, int&) {});
    for (int i = 1; i < 60; ++i)
        test.command((i % 7 == 0 ? "a command whose name goes on for far too long " : "set") + std::to_string(i))
            .weight(1 + i % 4)
            .pre([i](const int& model) { return i % 5 != 0 || model % 2 == 0; })
            .forall("value", gen::integer<int>(0, 9))
            .run([](int value, int& model, int& sut) { model = sut = value; });
}

void addAwkward(whittle::Suite& suite)
{
    auto test = counter(suite, "<h1>awkward</h1>");
    test.command("<script>").run([](int& model, int& sut) {
        std::puts("<b>printed</b>");
        model = sut = 1;
    });
    test.command("=1+1").run([](int& model, int&) { WHITTLE_CHECK(model == 0); });
}

/// The two part at `drop`, and nothing notices until `count`.
void addLate(whittle::Suite& suite)
{
    using Table = std::map<std::string, int>;
    auto test = suite.stateful<Table, Table>("late").model([] { return Table{}; }).sut([] { return Table{}; });
    test.command("put").forall("value", gen::integer<int>(0, 99)).run([](int value, Table& model, Table& sut) {
        model["key"] = sut["key"] = value;
    });
    test.command("drop").run([](Table& model, Table&) { model.erase("key"); });
    test.command("count").run([](Table& model, Table& sut) { WHITTLE_CHECK(sut.size() == model.size()); });
}

void addFaults(whittle::Suite& suite)
{
    counter(suite, "crash").command("push").run([](int& model, int& sut) {
        model = ++sut;
        if (sut == 3)
            std::raise(SIGSEGV);
    });
    auto two = counter(suite, "two bugs");
    two.command("add").run([](int& model, int& sut) { model = ++sut; });
    two.command("even").run([](int&, int& sut) { WHITTLE_CHECK(sut != 2); });
    two.command("odd").run([](int&, int& sut) { WHITTLE_CHECK(sut != 3); });
}

/// For the benchmark: states of 10,000 elements, one of which each step changes.
void addLarge(whittle::Suite& suite)
{
    using Numbers = std::vector<int>;
    const auto start = [] {
        Numbers numbers(10'000);
        std::iota(numbers.begin(), numbers.end(), 0);
        return numbers;
    };
    suite.stateful<Numbers, Numbers>("large")
        .model(start)
        .sut(start)
        .command("bump")
        .forall("at", gen::integer<std::size_t>(0, 9'999))
        .run([](std::size_t at, Numbers& model, Numbers& sut) { model[at] = ++sut[at]; });
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    addWide(suite);
    addAwkward(suite);
    addLate(suite);
    addFaults(suite);
    addLarge(suite);
    counter(suite, "stuck").command("never").pre([](const int&) { return false; }).run([](int&, int&) {});
}
