#pragma once

#include <string>

namespace whittle::engine {

/// While a CrashNote exists, a fatal signal writes its text to standard error and then goes to the previous handler.
/// The last check that failed, if any, follows the text.
/// If several exist at once, only the first has any effect.
class CrashNote {
public:
    explicit CrashNote(std::string text);
    CrashNote(const CrashNote&) = delete;
    ~CrashNote();

private:
    std::string text_;
};

} // namespace whittle::engine
