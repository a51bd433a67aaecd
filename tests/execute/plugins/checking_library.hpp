#pragma once

/// Checks that the two are equal, inside a shared library, and swallows the failure.
[[gnu::visibility("default")]] void checkInLibrary(int got, int value);
