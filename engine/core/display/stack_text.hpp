#pragma once

#include "core/stack.hpp"

namespace whittle::engine {

/// Returns the name of a frame's function, such as "Cache::put(int)" or "lambda in makeTests", or "?" if it has none.
std::string functionText(const StackFrame& frame);
/// Returns text such as "cache.hpp:12", or "libz.so.1+0x3a70" for a frame that has no line.
std::string locationText(const StackFrame& frame);
/// Returns the function and the location on one line.
std::string stackFrameText(const StackFrame& frame);
/// Returns the line that stands for a folded part.
std::string foldText(const StackPart& part);
/// Returns a line for each part of the folded stack.
std::vector<std::string> stackLines(const std::vector<StackFrame>& stack);

} // namespace whittle::engine
