// `WHITTLE_GTEST(test.check());` fails the running GoogleTest test at the line of the check that failed.
#pragma once

#include "check.hpp"

#include <gtest/gtest.h>

namespace whittle::detail {

inline void reportToGoogleTest(const Result& result, const char* file, int line)
{
    if (result.passed())
        return;
    const ::testing::ScopedTrace caller(file, line, "checked from here");
    const bool placed = !result.file.empty();
    ADD_FAILURE_AT(placed ? result.file.c_str() : file, placed ? static_cast<int>(result.line) : line) << result;
}

} // namespace whittle::detail

#define WHITTLE_GTEST(...) ::whittle::detail::reportToGoogleTest((__VA_ARGS__), __FILE__, __LINE__)
