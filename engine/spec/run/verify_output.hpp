#pragma once

#include "export/terminal.hpp"
#include "spec/run/verify.hpp"

/// What `whittle verify` prints. Each ends in a newline.
namespace whittle::engine::spec {

/// Each property, then each task and the requirements with no property, and last the count.
std::string resultsText(const Spec& spec, const Verification& verification, Colour colour,
                        const Invocation& invocation);

/// A list with one object for each property that was run.
std::string resultsJson(const Spec& spec, const Verification& verification);

/// "Properties: 2/3 passed", with no newline.
std::string tallyText(const Verification& verification);

} // namespace whittle::engine::spec
