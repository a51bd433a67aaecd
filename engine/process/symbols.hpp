#pragma once

#include "core/violation.hpp"

namespace whittle::engine {

/// Adds functions, files and lines with addr2line, and expands inlined calls.
/// It reads the modules' files, so it works after the process that crashed is gone.
std::vector<StackFrame> symbolise(const std::vector<StackFrame>& frames);

/// Finds the innermost frame of the user's own code on the unresolved stack of an exception or a crash. It becomes the
/// violation's origin, and its line becomes the place if there is none yet.
void locateOrigin(Violation& violation);

} // namespace whittle::engine
