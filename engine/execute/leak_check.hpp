#pragma once

namespace whittle::engine {

/// Returns true if this process has a LeakSanitizer.
bool canCheckLeaks();

/// What this thread allocates between these two calls never counts as a leak.
void beginIgnoringLeaks();
void endIgnoringLeaks();

/// If any memory has leaked, has the sanitizer report it and aborts. A process cannot go on after a leak, since every
/// later check would find it again.
void abortIfLeaked();

} // namespace whittle::engine
