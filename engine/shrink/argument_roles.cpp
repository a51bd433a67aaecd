#include "shrink/argument_roles.hpp"

#include "shrink/passes/edits.hpp"
#include "shrink/passes/elements.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

/// Returns other values to try for one choice: near ones, far ones, and the ends of its range.
std::vector<Choice> otherValues(const Choice& choice)
{
    std::vector<Choice> others;
    const auto add = [&](auto set, auto value) {
        Choice other = choice;
        set(other, value);
        if (other.value != choice.value && std::ranges::count(others, other.value, &Choice::value) == 0)
            others.push_back(other);
    };
    if (choice.kind == Choice::Kind::Real) {
        const double value = realOf(choice);
        for (const double other : {simplestReal(choice), value + 1, value - 1, value + 0.5, value * 2 + 7,
                                   std::bit_cast<double>(choice.low), std::bit_cast<double>(choice.high)})
            add(setReal, other);
    } else if (choice.isNumber()) {
        const Wide number = numberOf(choice);
        for (const Wide other : {originOf(choice), number + 1, number - 1, number + 7, lowest(choice), highest(choice),
                                 (number + highest(choice)) / 2})
            add(setNumber, other);
    }
    return others;
}

/// Returns copies of `node` that differ from it at the choice `index`.
std::vector<Choices> variantsAt(std::span<const Choice> node, std::size_t index)
{
    std::vector<Choices> variants;
    for (const Choice& other : otherValues(node[index]))
        variants.emplace_back(node.begin(), node.end())[index] = other;
    if (!node[index].isList())
        return variants;
    const Elements elements(node, index);
    // A node of the wrong kind reads as the simplest element.
    if (elements.size() < node[index].high)
        elements.replace(variants.emplace_back(node.begin(), node.end()), 0, 0, Choices(1));
    if (elements.size() > node[index].low)
        elements.replace(variants.emplace_back(node.begin(), node.end()), 0, 1);
    return variants;
}

bool isEssential(CandidateTester& tester, const Tape& tape, ChoicePosition position, std::span<const Choice> node)
{
    // In a large value, only a sample of evenly spaced choices is varied.
    constexpr std::size_t mostVaried = 64;
    bool varied = false;
    for (std::size_t i = 0; i < node.size(); i += 1 + node.size() / mostVaried) {
        for (const Choices& variant : variantsAt(node, i)) {
            const Execution execution = tester.runUncached(withNode(tape, position, variant));
            if (!tester.failsAsTarget(execution))
                return true;
            varied |= execution.tape != tape;
        }
    }
    return !varied;
}

} // namespace

std::vector<ArgumentRole> findRoles(CandidateTester& tester, const Tape& tape, const TestInfo& test)
{
    std::vector<ArgumentRole> roles;
    try {
        for (std::size_t number = 0; number <= tape.steps.size(); ++number) {
            const auto& names = number == 0 ? test.givens : test.commands[tape.steps[number - 1].command].arguments;
            const auto nodes = nodesFrom(tape.choicesOf(number), 0);
            ChoicePosition position{number, 0};
            for (std::size_t i = 0; i < std::min(names.size(), nodes.size()); ++i) {
                const bool essential = isEssential(tester, tape, position, nodes[i]);
                roles.push_back({static_cast<std::uint32_t>(number), names[i], essential});
                position.index += nodes[i].size();
            }
        }
    } catch (const BudgetExhausted&) {
        return roles;
    }
    return roles;
}

} // namespace whittle::engine
