#include "process/crash_handler.hpp"

/// Every sanitizer's runtime calls this with all that it prints. It is not in the engine, because a user's program may
/// define its own.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" [[gnu::visibility("default")]] void __sanitizer_on_print(const char* text)
{
    whittle::engine::recordSanitizerText(text);
}
