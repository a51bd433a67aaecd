#include "systems.hpp"

#include <whittle/whittle.hpp>

#include <vector>

namespace gen = whittle::gen;
using namespace races;

namespace {

using Items = std::vector<int>;

std::string nameOf(const std::string& system, bool fixed)
{
    return fixed ? system + "-fixed" : system;
}

std::optional<int> lastOf(const Items& items)
{
    return items.empty() ? std::nullopt : std::optional(items.back());
}

void dropLast(Items& items)
{
    if (!items.empty())
        items.pop_back();
}

template <bool Fixed>
void addSystems(whittle::Suite& suite)
{
    using Stack = TreiberStack<Fixed>;
    auto stack = suite.stateful<Items, Stack>(nameOf("aba", Fixed));
    stack.model([] { return Items(); }).sut([] { return Stack(); });
    stack.command("push")
        .forall("value", gen::integer(0, 99))
        .exec([](int value, Stack& sut) { sut.push(value); })
        .next([](int value, Items& model) { model.push_back(value); });
    stack.command("pop").exec([](Stack& sut) { return sut.pop(); }).expect(&lastOf).next(&dropLast);

    using Deque = StealingDeque<Fixed>;
    auto deque = suite.stateful<Items, Deque>(nameOf("deque", Fixed));
    deque.model([] { return Items(); }).sut([] { return Deque(); });
    deque.command("push")
        .onThread(1)
        .forall("item", gen::integer(0, 99))
        .exec([](int item, Deque& sut) { sut.push(item); })
        .next([](int item, Items& model) { model.push_back(item); });
    deque.command("take").onThread(1).exec([](Deque& sut) { return sut.take(); }).expect(&lastOf).next(&dropLast);
    // A thief may find nothing while the owner is taking the last item.
    deque.command("steal")
        .exec([](Deque& sut) { return sut.steal(); })
        .accept([](Items& model, const std::optional<int>& stolen) {
            if (!stolen || model.empty() || model.front() != *stolen)
                return !stolen;
            model.erase(model.begin());
            return true;
        });

    auto lazy = suite.stateful<int, LazySetting<Fixed>>(nameOf("lazy", Fixed));
    lazy.model([] { return 42; }).sut([] { return LazySetting<Fixed>(); });
    lazy.command("get").exec([](LazySetting<Fixed>& sut) { return sut.get(); }).expect([](int model) { return model; });

    auto doubler = suite.stateful<int, Doubler<Fixed>>(nameOf("wake-up", Fixed));
    doubler.model([] { return 2; }).sut([] { return Doubler<Fixed>(); });
    doubler.command("twice")
        .forall("number", gen::integer(0, 99))
        .exec([](int number, Doubler<Fixed>& sut) { return sut.twice(number); })
        .expect([](int number, int model) { return number * model; });
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    addSystems<false>(suite);
    addSystems<true>(suite);
}
