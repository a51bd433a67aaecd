#include "core/violation.hpp"

#include <algorithm>
#include <array>

namespace whittle::engine {

namespace {

constexpr std::array<std::string_view, 7> kindNames{"postcondition", "invariant", "final-check",     "exception",
                                                    "crash",         "timeout",   "not-linearizable"};
constexpr std::array<std::string_view, 17> phaseNames{
    "idle",          "startup",   "make-sut", "make-model",  "weight",  "precondition", "generator", "sut",    "model",
    "postcondition", "invariant", "label",    "final-check", "destroy", "cleanup",      "show",      "fixture"};

template <class Enum, std::size_t Count>
std::optional<Enum> named(const std::array<std::string_view, Count>& names, std::string_view name)
{
    const auto found = std::ranges::find(names, name);
    if (found == names.end())
        return std::nullopt;
    return static_cast<Enum>(found - names.begin());
}

} // namespace

bool isTestCode(Phase phase)
{
    switch (phase) {
    case Phase::Startup:
    case Phase::MakeModel:
    case Phase::Weight:
    case Phase::Precondition:
    case Phase::Generator:
    case Phase::Model:
    case Phase::Label:
    case Phase::Cleanup:
    case Phase::Show:
    case Phase::Fixture:
        return true;
    default:
        return false;
    }
}

std::string_view nameOf(ViolationKind kind)
{
    return kindNames.at(static_cast<std::size_t>(kind));
}

std::string_view nameOf(Phase phase)
{
    return phaseNames.at(static_cast<std::size_t>(phase));
}

std::optional<ViolationKind> violationKindNamed(std::string_view name)
{
    return named<ViolationKind>(kindNames, name);
}

std::optional<Phase> phaseNamed(std::string_view name)
{
    return named<Phase>(phaseNames, name);
}

bool isRecorded(const Violation& violation)
{
    return !violation.where.empty() || !violation.message.empty();
}

} // namespace whittle::engine
