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

/// One argument of the tape, and where its choices lie.
struct VariedArgument {
    const std::string* name;
    ChoicePosition position;
    std::span<const Choice> node;
    std::uint32_t step;
};

std::vector<VariedArgument> argumentsOf(const Tape& tape, const TestInfo& test)
{
    std::vector<VariedArgument> arguments;
    for (std::size_t number = 0; number <= tape.steps.size(); ++number) {
        const auto& names = number == 0 ? test.givens : test.commands[tape.steps[number - 1].command].arguments;
        const auto nodes = nodesFrom(tape.choicesOf(number), 0);
        ChoicePosition position{number, 0};
        for (std::size_t i = 0; i < std::min(names.size(), nodes.size()); ++i) {
            arguments.push_back({&names[i], position, nodes[i], static_cast<std::uint32_t>(number)});
            position.index += nodes[i].size();
        }
    }
    return arguments;
}

std::vector<Tape> variedTapes(const Tape& tape, const VariedArgument& argument, std::size_t choice)
{
    std::vector<Tape> tapes;
    for (const Choices& variant : variantsAt(argument.node, choice))
        tapes.push_back(withNode(tape, argument.position, variant));
    return tapes;
}

/// Judges the first of `arguments`. The others come next, so idle workers can begin with them.
bool isEssential(CandidateTester& tester, const Tape& tape, std::span<const VariedArgument> arguments)
{
    // In a large value, only a sample of evenly spaced choices is varied.
    constexpr std::size_t mostVaried = 64;
    const std::size_t choiceCount = arguments.front().node.size();
    bool varied = false;
    for (std::size_t i = 0; i < choiceCount; i += 1 + choiceCount / mostVaried) {
        const std::vector<Tape> variants = variedTapes(tape, arguments.front(), i);
        for (auto variant = variants.begin(); variant != variants.end(); ++variant) {
            // An essential argument mostly shows at its first variant.
            const bool isFirst = i == 0 && variant == variants.begin();
            std::vector<Tape> likely(variant, isFirst || tester.width() == 1 ? variant + 1 : variants.end());
            for (std::size_t next = 1; next < std::min<std::size_t>(tester.width(), arguments.size()); ++next)
                if (std::vector<Tape> later = variedTapes(tape, arguments[next], 0); !later.empty())
                    likely.push_back(std::move(later.front()));
            tester.anticipate(likely);
            const Execution execution = tester.runUncached(*variant);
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
    const std::vector<VariedArgument> arguments = argumentsOf(tape, test);
    try {
        for (std::span left(arguments); !left.empty(); left = left.subspan(1))
            roles.push_back({left.front().step, *left.front().name, isEssential(tester, tape, left)});
    } catch (const BudgetExhausted&) {
        return roles;
    }
    return roles;
}

} // namespace whittle::engine
