// `WHITTLE_GTEST(test.check());` fails the running GoogleTest test at the line of the check that failed.
// With this header, EXPECT_* and ASSERT_* inside a callback fail the step, in all the files of a program.
#pragma once

#include "check.hpp"

#include <gtest/gtest-spi.h>
#include <gtest/gtest.h>

namespace whittle::detail {

/// While it lives, the assertions of every thread go to Whittle and not to GoogleTest.
class GoogleTestInterceptor : public ::testing::ScopedFakeTestPartResultReporter {
public:
    GoogleTestInterceptor() : ScopedFakeTestPartResultReporter(INTERCEPT_ALL_THREADS, nullptr) {}

    void ReportTestPartResult(const ::testing::TestPartResult& result) override
    {
        if (result.failed())
            failAssertion(result.summary(), {result.file_name() ? result.file_name() : "",
                                             static_cast<unsigned>(std::max(result.line_number(), 0))});
    }

    /// Several instances of tests can exist at once, and they end in any order.
    static void intercept(bool begins)
    {
        static std::mutex mutex;
        static unsigned users = 0;
        static GoogleTestInterceptor* active = nullptr;
        const std::lock_guard lock(mutex);
        if (begins && users++ == 0)
            active = new GoogleTestInterceptor;
        if (!begins && --users == 0)
            delete std::exchange(active, nullptr);
    }
};

[[gnu::visibility("hidden")]] inline const bool interceptsGoogleTest =
    (interceptAssertions = &GoogleTestInterceptor::intercept) != nullptr;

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
