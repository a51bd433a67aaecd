#include "core/display/text.hpp"
#include "core/error.hpp"
#include "export/cpp_literals.hpp"
#include "export/forms.hpp"
#include "export/result_text.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

using Kind = Value::Kind;

bool isQualifiedName(std::string_view text)
{
    return !text.empty() && std::ranges::all_of(text, [](char letter) {
        return letter > 0 && (std::isalnum(letter) != 0 || letter == '_' || letter == ':');
    });
}

/// Returns nullopt for a value that has no C++ literal.
/// A container becomes a braced list, whose type the test's code supplies.
std::optional<std::string> literal(const Value& value, const RefNames& names)
{
    if (value.extent() == Value::Extent::Truncated)
        return std::nullopt;
    if (value.kind() == Kind::Null)
        return "std::nullopt";
    if (value.kind() == Kind::Ref && names.contains(value.asRef()))
        return names.at(value.asRef());
    if (value.kind() == Kind::Symbol && isQualifiedName(value.text()))
        return value.text();
    if (!value.isContainer())
        return scalarLiteral(value);
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < value.items().size(); ++i) {
        const Value& item = value.items()[i];
        // Two bare literals in braces would be taken for a range of characters.
        const auto part = item.kind() == Kind::String && value.items().size() == 2 && value.kind() != Kind::Map
                              ? "std::string(" + stringLiteral(item.text()) + ')'
                              : literal(item, names);
        if (!part)
            return std::nullopt;
        if (value.kind() == Kind::Map && i % 2 == 1)
            parts.back() = '{' + parts.back() + ", " + *part + '}';
        else
            parts.push_back(*part);
    }
    return '{' + joined(parts, ", ") + '}';
}

/// Returns true if `{name}` after `before` looks like a placeholder, unlike `Type{name}` or `{true}`.
bool looksLikePlaceholder(std::string_view before, std::string_view name)
{
    const bool afterType = !before.empty() && (isQualifiedName(before.substr(before.size() - 1)) ||
                                               before.ends_with('>') || before.ends_with(']'));
    return !afterType && isQualifiedName(name) && std::isdigit(name.front()) == 0 &&
           name.find(':') == std::string_view::npos && name != "true" && name != "false" && name != "nullptr";
}

/// Replaces each {name} in one pass, so that braces inside a value stay as they are.
/// A {name} that matches no argument may be real C++, so it is kept, with a comment above it.
std::string fillPlaceholders(std::string_view code, const Fields& arguments, const RefNames& names)
{
    std::string comments;
    std::string out;
    while (!code.empty()) {
        const std::size_t close = code.front() == '{' ? code.find('}') : std::string_view::npos;
        const Value* value =
            close == std::string_view::npos ? nullptr : findField(arguments, code.substr(1, close - 1));
        if (!value) {
            if (close != std::string_view::npos && looksLikePlaceholder(out, code.substr(1, close - 1)))
                comments += commentLine("Whittle left " + std::string(code.substr(0, close + 1)) +
                                        " as it is: no argument or given has that name.");
            out += code.front();
            code.remove_prefix(1);
            continue;
        }
        const auto text = literal(*value, names);
        if (!text)
            throw Error("C++ cannot spell the value of " + std::string(code.substr(0, close + 1)));
        code.remove_prefix(close + 1);
        if (value->kind() == Kind::String && code.starts_with('.'))
            out += "std::string(" + *text + ')';
        else
            out += text->starts_with('-') && out.ends_with('-') ? '(' + *text + ')' : *text;
    }
    return comments + out;
}

std::string indented(std::string_view code, std::size_t width)
{
    std::string out;
    while (!code.empty()) {
        const std::size_t end = std::min(code.find('\n'), code.size());
        out.append(end == 0 ? 0 : width, ' ').append(code.substr(0, end)) += '\n';
        code.remove_prefix(std::min(end + 1, code.size()));
    }
    return out;
}

/// Guesses whether a command's code contains a check that can end the program.
bool hasCheck(std::string code)
{
    std::ranges::transform(code, code.begin(), [](char letter) { return letter > 0 ? std::tolower(letter) : letter; });
    const auto words = {"assert", "check", "require", "expect", "verify", "throw", "abort", "exit", "return"};
    return std::ranges::any_of(words, [&](const char* word) { return code.find(word) != std::string::npos; });
}

/// Returns true if the test's code includes the check that failed.
/// Without that check the program would pass, and wrongly suggest that there is no bug.
bool declaresFailingCheck(const TestInfo& test, const Violation& violation)
{
    if (violation.kind == ViolationKind::Invariant || violation.phase == Phase::Invariant)
        return std::ranges::any_of(test.invariants, [&](const InvariantInfo& invariant) {
            return invariant.name == violation.where && !invariant.code.empty();
        });
    if (violation.kind == ViolationKind::FinalCheck || violation.phase == Phase::FinalCheck)
        return !test.finalCheckCode.empty();
    if (violation.kind == ViolationKind::Postcondition)
        return std::ranges::any_of(test.commands, [&](const CommandInfo& command) {
            return command.name == violation.where && hasCheck(command.code);
        });
    return !isTestCode(violation.phase);
}

std::string invariantsCode(const TestInfo& test)
{
    std::string checks;
    for (const InvariantInfo& invariant : test.invariants)
        if (!invariant.code.empty())
            checks += indented("mustHold(" + quotedLiteral(invariant.name) + ", " + invariant.code + ");", 8);
    return checks.empty() ? "" : "    const auto checkInvariants = [&] {\n" + checks + "    };\n";
}

std::string stepCode(const TestInfo& test, const Trace& trace, std::size_t number, RefNames& names)
{
    const Step& step = trace.input.steps[number - 1];
    const CommandInfo* command = findCommand(test, step.command);
    if (!command || command->code.empty())
        throw Error("the command " + inQuotes(step.command) + " has no .code");
    const bool declares = command->code.find("{result}") != std::string::npos;
    if (declares)
        names.emplace(step.id, "unused_" + std::to_string(number));
    else
        names.erase(step.id);
    Fields arguments = shownArguments(trace, number);
    arguments.push_back({"result", Value::ref(step.id)});
    const std::string code = fillPlaceholders(command->code, arguments, names);
    // Several statements may declare a variable, which the next such step would declare again.
    return !declares && std::ranges::count(command->code, ';') > 1 ? "    {\n" + indented(code, 8) + "    }\n"
                                                                   : indented(code, 4);
}

constexpr std::string_view mustHoldCode = R"(static void mustHold(const char* name, bool holds)
{
    if (!holds) {
        std::fprintf(stderr, "failed: %s\n", name);
        std::exit(1);
    }
}

)";

/// Returns the standalone program, or throws Error with the reason why it cannot be written.
std::string programOf(const Exported& exported)
{
    const TestInfo& test = exported.test.test;
    const Trace& trace = exported.failure.shrunk;
    const Violation& violation = exported.failure.violation;
    // With no frames, an argument behind `map` is known only by its underlying value.
    if (trace.frames.empty())
        throw Error("the file holds no states; export from a report");
    if (branchCount(trace.input) > 0)
        throw Error("the case is concurrent");
    if (hasFaults(trace.input))
        throw Error("the case has a fault, which only Whittle can inject");
    if (!declaresFailingCheck(test, violation))
        throw Error("no .code holds the check that failed, in " + inQuotes(violation.where));
    RefNames names = nameReferences(trace);
    const std::string setup = fillPlaceholders(test.setupCode, shownArguments(trace, 0), names);

    const std::string invariants = invariantsCode(test);
    const std::string check = invariants.empty() ? "" : "    checkInvariants();\n";
    const bool hangs = violation.kind == ViolationKind::Timeout;
    std::string body =
        (hangs ? "    alarm(5); // ends the hang\n" : "") + indented(setup, 4) + invariants + check + '\n';
    const std::set<StepId> used = usedResults(trace.input);
    for (std::size_t number = 1; number <= trace.input.steps.size(); ++number) {
        body += stepCode(test, trace, number, names);
        if (const StepId id = trace.input.steps[number - 1].id; names.contains(id) && !used.contains(id))
            body += "    (void)" + names.at(id) + ";\n";
        body += check;
    }
    if (!test.finalCheckCode.empty())
        body += indented("mustHold(\"final check\", " + test.finalCheckCode + ");", 4);

    return commentLine(test.name + ": " + verdictText(violation)) +
           "// This program needs no Whittle. It exits with 0 once the bug is fixed.\n#undef NDEBUG\n" +
           indented(test.includesCode, 0) +
           "\n#include <cassert>\n#include <cstdio>\n#include <cstdlib>\n#include <limits>\n#include <optional>\n"
           "#include <string>\n" +
           (hangs ? "#include <unistd.h>\n\n" : "\n") +
           std::string(invariants.empty() && test.finalCheckCode.empty() ? "" : mustHoldCode) + "int main()\n{\n" +
           body + "}\n";
}

} // namespace

Standalone standaloneCode(const Exported& exported)
{
    if (exported.test.test.setupCode.empty())
        return {};
    try {
        return {programOf(exported), {}};
    } catch (const Error& obstacle) {
        return {std::nullopt, obstacle.what()};
    }
}

} // namespace whittle::engine
