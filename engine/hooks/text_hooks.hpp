#pragma once

#include "hooks/hook_tables.hpp"

#include <algorithm>
#include <cstring>

namespace whittle::hooks {

/// An operand of a comparison of texts. It has `size` bytes, or fewer if it may end at a zero byte.
struct Operand {
    const void* data;
    std::size_t size = longestText;
    bool endsAtZero = true;

    const char* text() const { return static_cast<const char*>(data); }
    std::size_t length() const { return endsAtZero ? strnlen(text(), std::min(size, longestText)) : size; }
};

inline Operand bytesAt(const void* data, std::size_t size)
{
    return {.data = data, .size = size, .endsAtZero = false};
}

inline void passTexts(std::uintptr_t caller, const Operand& left, const Operand& right, bool equal)
{
    if (const auto handler = current(whittleCoverageTable.handlers.texts))
        handler(caller, {left.text(), left.length(), right.text(), right.length(), equal});
}

} // namespace whittle::hooks
