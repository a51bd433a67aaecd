#pragma once

#include "core/violation.hpp"

namespace whittle::engine {

/// Returns true if the library at this path is the runtime of a sanitizer. It is safe in a signal handler.
bool isSanitizerRuntime(std::string_view library);
/// Returns true for the runtime of C, C++ or a sanitizer.
bool isRuntime(std::string_view library);
/// Returns true for a header of Whittle's SDK or of the standard library.
bool isSupportHeader(std::string_view file);
/// Returns false for those, and for the headers of the test frameworks that Whittle has adapters for.
bool isUsersSource(std::string_view file);
/// Returns false for a frame of Whittle's SDK, the standard library or a runtime.
bool isUsersFrame(const StackFrame& frame);

/// One frame of the user's, or a stretch of other frames that is folded into one line.
struct StackPart {
    std::size_t first = 0;
    std::size_t count = 1;
    bool folded = false;
};

/// Folds nothing if no frame is the user's, because the others are then all that there is to go by.
std::vector<StackPart> foldStack(const std::vector<StackFrame>& stack);

} // namespace whittle::engine
