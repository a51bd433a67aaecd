#pragma once

#include "export/terminal.hpp"
#include "spec/run/verify.hpp"

/// Formats the output of `whittle verify`. Each text ends in a newline unless its comment says otherwise.
namespace whittle::engine::spec {

/// Lists each property, then each task and the requirements with no property, and last the count.
std::string resultsText(const Spec& spec, const Verification& verification, Colour colour,
                        const Invocation& invocation);

/// Returns a JSON list with one object for each property that was run.
std::string resultsJson(const Spec& spec, const Verification& verification);

/// Returns text such as "Properties: 2/3 passed", with no newline.
std::string tallyText(const Verification& verification);

} // namespace whittle::engine::spec
