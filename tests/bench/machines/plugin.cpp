#include "machines.hpp"

#include <whittle/whittle.hpp>

namespace gen = whittle::gen;
using machines::Number;

void addFurtherMachines(whittle::Suite& suite);

namespace {

using Owned = std::unique_ptr<machines::Machine>;

void addMachine(whittle::Suite& suite, const machines::Definition& definition)
{
    auto test = suite.stateful<Owned>(definition.name).sut([&] { return definition.make(nullptr); });
    test.invariant("agreed", [](const Owned& machine) { return machine->agreed; });
    for (int position = 0; const machines::Command& command : definition.commands) {
        const int index = position++;
        const auto start =
            test.command(command.name).pre([=](const Owned& machine) { return machine->enabled(index); });
        const auto number = [&](std::size_t i) {
            return gen::integer<Number>(command.arguments[i].min, command.arguments[i].max);
        };
        const auto finish = [&](const auto& withFirst) {
            if (command.arguments.size() == 1)
                withFirst.run([=](Number first, Owned& machine) { machine->apply(index, first, 0); });
            else
                withFirst.forall(command.arguments[1].name, number(1))
                    .run([=](Number first, Number second, Owned& machine) { machine->apply(index, first, second); });
        };
        if (command.arguments.empty())
            start.run([=](Owned& machine) { machine->apply(index, 0, 0); });
        else if (command.arguments[0].isHandle)
            finish(start.forall("handle", [](const Owned& machine) { return gen::elementOf(machine->handles); }));
        else
            finish(start.forall(command.arguments[0].name, number(0)));
    }
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    for (const machines::Definition& definition : machines::definitions())
        addMachine(suite, definition);
    addFurtherMachines(suite);
}
