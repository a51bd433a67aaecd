#include "definitions.hpp"

#include <algorithm>
#include <whittle/whittle.hpp>

namespace whittle::testing {
namespace {

using Numbers = std::vector<int>;
using Box = std::unique_ptr<int>;
using Boxes = std::vector<Ref<Box>>;

/// A SUT that must never be called so. The exception would be a second failure, of another kind.
void refuse(bool misuse)
{
    if (misuse)
        throw std::logic_error("misused");
}

auto numberTest(Suite& suite, const std::string& name)
{
    return suite.stateful<int, int>(name).model([] { return 0; }).sut([] { return 0; });
}

void addOnePhase(Suite& suite, Expectations& expected)
{
    numberTest(suite, "arguments come in order")
        .command("mix")
        .forall("a", gen::integer(0, 9))
        .forall("b", gen::string().lower())
        .forall("c", gen::boolean())
        .forall("d", gen::integer(0, 9))
        .run([](int a, const std::string& b, bool c, int d, auto&, auto&) { return a > 1 && !b.empty() && c && d > 2; })
        .post([](int, const std::string&, bool, int, int, int, bool all) { return !all; });
    expected.push_back({"arguments come in order", "postcondition", R"(mix(a=2, b="a", c=true, d=3))"});

    numberTest(suite, "a check inside run").command("inc").run([](int& model, int&) { WHITTLE_CHECK(++model < 3); });
    expected.push_back({"a check inside run", "postcondition", "inc(); inc(); inc()", "++model < 3 is false: 3 vs 3"});

    numberTest(suite, "an exception").command("inc").run([](int&, int& sut) { refuse(++sut == 2); });
    expected.push_back({"an exception", "exception", "inc(); inc()", "misused"});

    numberTest(suite, "preconditions on the state and on the arguments")
        .command("deposit")
        .run([](int& model, int& sut) { model = sut += 10; })
        .command("withdraw")
        .pre([](const int& model, const int& sut) { return model > 0 && sut > 0; })
        .forall("amount", gen::integer(1, 40))
        .pre([](int amount, const int& model, const int&) { return amount <= model; })
        .run([](int amount, int& model, int& sut) {
            refuse(amount > sut);
            model = sut -= amount;
            WHITTLE_CHECK(amount < 15);
        });
    expected.push_back({"preconditions on the state and on the arguments", "postcondition",
                        "deposit(); deposit(); withdraw(amount=15)"});

    numberTest(suite, "generators of the model and of the SUT")
        .command("grow")
        .run([](int& model, int& sut) { sut = -++model; })
        .command("probe")
        .forall("up", [](const int& model) { return gen::integer(1, model); })
        .forall("down", [](const int&, const int& sut) { return gen::integer(sut, -1); })
        .run([](int up, int down, int& model, int& sut) {
            refuse(up < 1 || up > model || down > -1 || down < sut);
            WHITTLE_CHECK(up - down < 4);
        });
    expected.push_back(
        {"generators of the model and of the SUT", "postcondition", "grow(); grow(); probe(up=2, down=-2)"});

    numberTest(suite, "describe")
        .command("add")
        .forall("amount", gen::integer(1, 5))
        .describe(
            [](int amount, int model) { return "add " + std::to_string(amount) + " to " + std::to_string(model); })
        .run([](int amount, int& model, int&) { WHITTLE_CHECK((model += amount) < 10); });
    expected.push_back({"describe", "postcondition", "add 5 to 0; add 5 to 5"});

    suite.stateful<std::string>("transform")
        .sut([] { return std::string(); })
        .command("append")
        .forall("letter", gen::character("ab"))
        .transform([](char letter, const std::string& old) { return old + letter; })
        .invariant("no aba", [](const std::string& text) { return text.find("aba") == std::string::npos; });
    expected.push_back({"transform", "invariant", R"(append(letter="a"); append(letter="b"); append(letter="a"))"});

    using Rows = std::map<int, int>;
    suite.stateful<Rows, Rows>("a key is picked from the model")
        .model([] { return Rows{}; })
        .sut([] { return Rows{}; })
        .command("put")
        .forall("key", gen::integer(0, 1000))
        .run([](int key, Rows& model, Rows& sut) { model[key] = sut[key] = 1; })
        .command("drop")
        .forall("key", [](const Rows& model) { return gen::keyOf(model); })
        .run([](int key, Rows& model, Rows& sut) { refuse(model.erase(key) + sut.erase(key) != 2); })
        .command("get")
        .forall("key", [](const Rows& model) { return gen::keyOf(model); })
        .run([](int key, Rows& model, Rows& sut) {
            refuse(!sut.contains(key));
            WHITTLE_CHECK(key < 500 || model.size() < 3);
        });
    expected.push_back(
        {"a key is picked from the model", "postcondition", "put(key=0); put(key=1); put(key=500); get(key=500)"});
}

void addTwoPhase(Suite& suite, Expectations& expected)
{
    numberTest(suite, "expect sees the model before and post after")
        .command("inc")
        .exec([](int& sut) { return sut++; })
        .expect([](int model) { return model; })
        .next([](int& model) { ++model; })
        .post([](int model, int sut, int before) { return model == sut && model == before + 1; });
    expected.push_back({"expect sees the model before and post after"});

    numberTest(suite, "expect takes the result")
        .command("inc")
        .exec([](int& sut) { return ++sut; })
        .expect([](int, int result) { return result < 2; });
    expected.push_back({"expect takes the result", "postcondition", "inc(); inc()", "the result 2 was not expected"});

    const auto boxTest = [&](const std::string& name) {
        return suite.stateful<Boxes, int>(name)
            .model([] { return Boxes{}; })
            .sut([] { return 0; })
            .command("make")
            .forall("value", gen::integer(0, 99))
            .exec([](int value, int&) { return std::make_unique<int>(value); })
            .next([](int, Boxes& model, Ref<Box> box) { model.push_back(box); });
    };
    const auto anyBox = [](const Boxes& model) { return gen::elementOf(model); };

    boxTest("unused makers go").command("open").forall("box", anyBox).exec([](Box& box, int&) {
        WHITTLE_CHECK(*box < 50);
    });
    expected.push_back({"unused makers go", "postcondition", "box1 = make(value=50); open(box=box1)"});

    boxTest("exec changes what a Ref stands for").command("bump").forall("box", anyBox).exec([](Box& box, int&) {
        WHITTLE_CHECK(++*box < 101);
    });
    expected.push_back({"exec changes what a Ref stands for", "postcondition",
                        "box1 = make(value=99); bump(box=box1); bump(box=box1)"});

    using Ids = std::vector<Ref<int>>;
    suite.stateful<Ids, int>("references inside containers")
        .model([] { return Ids{}; })
        .sut([] { return 100; })
        .command("make")
        .exec([](int& last) { return ++last; })
        .next([](Ids& model, Ref<int> id) { model.push_back(id); })
        .command("join")
        .forall("ids", [](const Ids& model) { return gen::vectorOf(gen::elementOf(model)); })
        .forall("parent", [](const Ids& model) { return gen::optional(gen::elementOf(model)); })
        .exec([](const Numbers& ids, std::optional<int> parent, int&) {
            WHITTLE_CHECK(!parent || std::ranges::count(ids, *parent) == 0);
        });
    expected.push_back(
        {"references inside containers", "postcondition", "ids1 = make(); join(ids=[ids1], parent=ids1)"});
}

void addWeights(Suite& suite, Expectations& expected)
{
    numberTest(suite, "a weight of zero is never chosen")
        .command("never")
        .weight(0)
        .run([](int&, int&) { refuse(true); })
        .command("inc")
        .weight([](const int&, const int& sut) { return sut < 3 ? 1.0 : 0.0; })
        .run([](int& model, int& sut) { refuse((model = ++sut) > 3); })
        .command("dec")
        .weight([](const int& model) { return model; })
        .run([](int& model, int& sut) { refuse((model = --sut) < 0); });
    expected.push_back({"a weight of zero is never chosen"});

    numberTest(suite, "a dead end is no failure")
        .command("inc")
        .pre([](const int& model) { return model < 2; })
        .run([](int& model, int&) { refuse(++model > 2); });
    expected.push_back({"a dead end is no failure"});
}

} // namespace

Expectations defineCommands(Suite& suite)
{
    Expectations expected;
    for (const auto add : {addOnePhase, addTwoPhase, addWeights})
        add(suite, expected);
    return expected;
}

} // namespace whittle::testing
