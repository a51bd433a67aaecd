#pragma once

#include "core/violation.hpp"

namespace whittle::engine {

/// Fills in `fixedText` and `literalMessage` for an exception's message, by looking for it among the constants of the
/// library that holds `code`, and of the library at the top of `stack`.
void findFixedText(Origin& origin, std::string_view message, const void* code, const std::vector<StackFrame>& stack);

} // namespace whittle::engine
