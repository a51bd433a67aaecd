#include "checking_library.hpp"

#include <whittle/whittle.hpp>

void checkInLibrary(int got, int value)
{
    try {
        WHITTLE_CHECK(got == value);
    } catch (...) { // NOLINT(bugprone-empty-catch): this is what is being tested
    }
}
