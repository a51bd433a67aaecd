#include "core/display/fault_text.hpp"

#include "core/display/stack_text.hpp"
#include "core/display/text.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

std::string callAndPlaceText(const std::string& function, const std::vector<StackFrame>& stack)
{
    const StackFrame* caller = callerOf(stack);
    if (!caller)
        return printable(function);
    const bool hasOnlyName = caller->place.file.empty() && !caller->function.empty();
    return printable(function) + (hasOnlyName ? " in " + functionText(*caller) : " at " + locationText(*caller));
}

} // namespace

std::string faultText(const Fault& fault)
{
    constexpr std::array calls{"call ", "allocation ", "file call ", "file call ", "file call ", "write "};
    constexpr std::array effects{" succeeds",         " fails",       " fails with ENOSPC", " fails with EIO",
                                 " fails with EINTR", " is cut short"};
    const auto kind = static_cast<std::size_t>(fault.kind);
    return calls.at(kind) + std::to_string(fault.call) + effects.at(kind) +
           (fault.persistent ? ", and all after it" : "");
}

const FailedCall* failedCallOf(const Trace& trace, std::size_t number)
{
    const auto call = std::ranges::find(trace.failedCalls, number, &FailedCall::step);
    return call == trace.failedCalls.end() ? nullptr : &*call;
}

const StackFrame* callerOf(const std::vector<StackFrame>& stack)
{
    if (stack.empty())
        return nullptr;
    const auto own = std::ranges::find_if(stack, isUsersFrame);
    return own == stack.end() ? &stack.front() : &*own;
}

std::string stepFaultText(const Trace& trace, std::size_t number)
{
    if (number == 0 || number > trace.input.steps.size() || !trace.input.steps[number - 1].fault)
        return {};
    const std::string planned = faultText(trace.input.steps[number - 1].fault);
    if (const FailedCall* call = failedCallOf(trace, number))
        return planned + ": " + callAndPlaceText(call->function, call->stack);
    return number < trace.frames.size() ? planned + ", but the step made no such call" : planned;
}

std::vector<std::string> faultLines(const Trace& trace)
{
    constexpr std::size_t mostLines = 10;
    std::vector<std::string> lines;
    for (const FailedCall& call : trace.failedCalls) {
        lines.push_back("In step " + std::to_string(call.step) + ", this call of " + printable(call.function) +
                        " was made to fail:");
        const std::vector<std::string> frames = stackLines(call.stack);
        for (std::size_t i = 0; i < std::min(frames.size(), mostLines); ++i)
            lines.push_back("  " + frames[i]);
    }
    return lines;
}

std::string faultSiteText(const FaultSite& site)
{
    return callAndPlaceText(site.function, site.stack);
}

} // namespace whittle::engine
