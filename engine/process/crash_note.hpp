#pragma once

#include <string>

namespace whittle::engine {

/// While it lives, a fatal signal writes the text to standard error, and then goes to whoever handled it before.
/// Of several at once, only the first speaks.
class CrashNote {
public:
    explicit CrashNote(std::string text);
    CrashNote(const CrashNote&) = delete;
    ~CrashNote();

private:
    std::string text_;
};

} // namespace whittle::engine
