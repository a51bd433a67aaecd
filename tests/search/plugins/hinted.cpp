// A combination lock in a build with no flags. Only a hint tells the search how far it has come.
#include <whittle/whittle.hpp>

#include <functional>

namespace {

void addLock(whittle::Suite& suite, const char* name, const std::function<void(int)>& hint)
{
    auto test = suite.stateful<int>(name).sut([] { return 0; });
    test.invariant("shut", [](const int& correct) { return correct < 10; });
    test.command("press").forall("digit", whittle::gen::integer(0, 19)).run([hint](int digit, int& correct) {
        correct = digit == (correct * 7 + 3) % 20 ? correct + 1 : 0;
        hint(correct);
    });
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    addLock(suite, "explore", [](int correct) { whittle::explore(correct); });
    addLock(suite, "maximize", [](int correct) { whittle::maximize(correct); });
    addLock(suite, "no hint", [](int) {});
}
