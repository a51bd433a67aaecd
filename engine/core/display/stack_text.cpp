#include "core/display/stack_text.hpp"

#include "core/display/text.hpp"
#include "core/display/wording.hpp"

#include <sstream>

namespace whittle::engine {

namespace {

std::string withoutCompilerNotes(std::string name)
{
    for (const std::string_view note : {"(anonymous namespace)::", "[abi:cxx11]"})
        for (std::size_t at = name.find(note); at != std::string::npos; at = name.find(note, at))
            name.erase(at, note.size());
    return name.substr(0, name.find(" [clone "));
}

/// Returns the name of the function that holds the lambda, if `name` is that of a lambda's body.
std::optional<std::string> lambdaOwner(std::string_view name)
{
    std::string owner;
    int depth = 0;
    for (; !name.empty(); name.remove_prefix(1)) {
        // GCC and Clang each have their spelling. A lambda inside brackets is only the type of a parameter.
        if (depth == 0 && (name.starts_with("::{lambda(") || name.starts_with("::$_"))) {
            if (owner.ends_with(" const"))
                owner.erase(owner.rfind(' '));
            return owner.substr(owner.rfind(' ') + 1); // A template's name starts with its return type.
        }
        if (name.front() == '(')
            ++depth;
        else if (name.front() == ')')
            --depth;
        else if (depth == 0)
            owner += name.front();
    }
    return std::nullopt;
}

} // namespace

std::string functionText(const StackFrame& frame)
{
    if (frame.function.empty())
        return "?";
    std::string name = withoutCompilerNotes(withoutTemplateArguments(frame.function));
    // The debug information of a lambda often has only the name of its call operator.
    if (name == "operator()" || name == "operator()<...>")
        return "lambda";
    // The user never writes the name of the function that WHITTLE_PLUGIN defines.
    if (const std::optional<std::string> owner = lambdaOwner(name))
        return *owner == "whittleDefine" ? "lambda" : "lambda in " + *owner;
    return name;
}

std::string locationText(const StackFrame& frame)
{
    if (!frame.place.file.empty() || frame.module.empty())
        return placeText(frame.place);
    std::ostringstream offset;
    offset << "+0x" << std::hex << frame.offset;
    return printable(frame.module.substr(frame.module.rfind('/') + 1)) + offset.str();
}

std::string stackFrameText(const StackFrame& frame)
{
    const std::string location = locationText(frame);
    if (location.empty())
        return functionText(frame);
    return frame.function.empty() ? location : functionText(frame) + " at " + location;
}

std::string foldText(const StackPart& part)
{
    return counted(part.count, "frame") + " of Whittle or the standard library";
}

std::vector<std::string> stackLines(const std::vector<StackFrame>& stack)
{
    std::vector<std::string> lines;
    for (const StackPart& part : foldStack(stack))
        lines.push_back(part.folded ? '(' + foldText(part) + ')' : stackFrameText(stack[part.first]));
    return lines;
}

} // namespace whittle::engine
