#include "definitions.hpp"

#include <mutex>
#include <whittle/whittle.hpp>

namespace whittle::testing {
namespace {

using Items = std::vector<int>;

/// Can be neither copied, moved nor shown.
struct Pinned {
    std::mutex mutex;
    int level = 0;
};

void addStarts(Suite& suite, Expectations& expected)
{
    suite.stateful<int>("the start shrinks with the steps")
        .given("level", gen::integer(0, 90))
        .sut([](int level) { return level; })
        .command("raise")
        .run([](int& level) { ++level; })
        .invariant("at most 91", [](int level) { return level <= 91; });
    expected.push_back({"the start shrinks with the steps", "invariant", "start(level=90); raise(); raise()"});

    auto givens = suite.stateful<Items, std::size_t>("the starting state is checked");
    givens.given("items", gen::vectorOf(gen::integer(0, 9))).given("limit", gen::integer<std::size_t>(2, 9));
    givens.model([](const Items& items, std::size_t) { return items; })
        .sut([](const Items&, std::size_t limit) { return limit; })
        .command("wait")
        .run([](Items&, std::size_t&) {})
        .invariant("fits", [](const Items& model, std::size_t limit) { return model.size() <= limit; });
    expected.push_back({"the starting state is checked", "invariant", "start(items=[0, 0, 0], limit=2)"});

    suite.stateful<int, Pinned>("modelFrom, and a SUT that cannot move")
        .given("level", gen::integer(0, 1000))
        .sut([](int level) {
            return Pinned{{}, level * 2};
        })
        .modelFrom([](const Pinned& pinned) { return pinned.level; })
        .command("halve")
        .run([](int& model, Pinned& pinned) {
            model /= 2;
            pinned.level = std::min(pinned.level / 2, 20);
        })
        .invariant("same", [](int model, const Pinned& pinned) { return model == pinned.level; });
    expected.push_back({"modelFrom, and a SUT that cannot move", "invariant", "start(level=21); halve()"});
}

void addChecks(Suite& suite, Expectations& expected)
{
    const auto upAndDown = [&](const std::string& name) {
        return suite.stateful<int, Items>(name)
            .model([] { return 0; })
            .sut([] { return Items{}; })
            .command("push")
            .run([](int& model, Items& items) { items.push_back(model++); })
            .command("pop")
            .pre([](int model) { return model > 0; })
            .run([](int& model, Items& items) { items.resize(static_cast<std::size_t>(--model)); });
    };
    upAndDown("postCheck with the model").postCheck([](int model, const Items&) { return model < 2; });
    expected.push_back({"postCheck with the model", "final-check", "push(); push()"});
    upAndDown("postCheck without the model").postCheck([](const Items& items) { WHITTLE_CHECK(items.size() == 0U); });
    expected.push_back({"postCheck without the model", "final-check", "push()", "expected 0, got 1"});
    upAndDown("invariants are checked in order")
        .invariant("first", [](int model) { WHITTLE_CHECK(model < 1); })
        .invariant("second", [](const Items& items) { return items.empty(); });
    expected.push_back({"invariants are checked in order", "invariant", "push()", "model < 1"});
}

/// Each hook and step notes itself, and throws if it comes out of turn. That would be a second failure.
void addHooks(Suite& suite, Expectations& expected)
{
    struct Ending {
        std::string kind;
        void (*atThirdStep)();
    };
    const Ending endings[] = {{"", [] {}},
                              {"postcondition", [] { WHITTLE_CHECK(false); }},
                              {"exception", [] { throw std::runtime_error("third"); }}};
    for (const Ending& ending : endings) {
        const auto last = std::make_shared<char>('c');
        const auto follows = [last](std::string_view allowed, char event) {
            if (allowed.find(std::exchange(*last, event)) == std::string_view::npos)
                throw std::logic_error(std::string("out of turn: ") + event);
        };
        const std::string name = "hooks around " + (ending.kind.empty() ? "a pass" : "each " + ending.kind);
        suite.stateful<int, std::shared_ptr<int>>(name)
            .onStartup([=] { follows("c", 's'); })
            .sut([=] {
                follows("s", 'm');
                return std::shared_ptr<int>(new int(0), [last](const int* steps) {
                    *last = 'd';
                    delete steps;
                });
            })
            .model([] { return 0; })
            .onCleanup([=] { follows("d", 'c'); })
            .command("step")
            .run([=](int& model, const std::shared_ptr<int>& steps) {
                follows(model == 0 ? "m" : "r", 'r');
                WHITTLE_CHECK(++*steps == ++model);
                if (model == 3)
                    ending.atThirdStep();
            });
        expected.push_back({name, ending.kind, ending.kind.empty() ? "" : "step(); step(); step()"});
    }
}

void addProperties(Suite& suite, Expectations& expected)
{
    const auto pairs = [&](const std::string& name) {
        return suite.property(name).forall("a", gen::integer(0, 1000)).forall("b", gen::integer(0, 1000));
    };
    pairs("a true property").holds([](int a, int b) { return a + b >= a; });
    expected.push_back({"a true property"});
    pairs("a false property").holds([](int a, int b) { WHITTLE_CHECK(a + b < 1200); });
    expected.push_back({"a false property", "postcondition", "holds(a=200, b=1000)", "1200 vs 1200"});
}

} // namespace

Expectations defineLifeCycles(Suite& suite)
{
    Expectations expected;
    for (const auto add : {addStarts, addChecks, addHooks, addProperties})
        add(suite, expected);
    return expected;
}

} // namespace whittle::testing
