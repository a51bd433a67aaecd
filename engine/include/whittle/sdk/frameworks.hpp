// How the assertions of GoogleTest, Catch2 and QtTest reach a step. The adapters' headers do most of it.
#pragma once

#include "assertion.hpp"

namespace whittle::detail {

/// Returns true while a test is being run, on any of its threads.
inline bool isInsideTest()
{
    return threadHost != nullptr || latestHost.load() != nullptr;
}

/// Fails the step without unwinding. The lines of `message` are joined, because a verdict is one line.
inline void failAssertion(std::string_view message, Here here)
{
    std::string line;
    for (const char letter : message) {
        const bool isSpace = letter == ' ' || letter == '\n';
        if (!isSpace || (!line.empty() && line.back() != ' '))
            line += isSpace ? ' ' : letter;
    }
    line.erase(line.find_last_not_of(' ') + 1);
    announceFailedCheck(faultOf({line, {}, {}, here}));
}

/// <whittle/gtest.hpp> sets this. It is called with true when an instance of a test is made, and with false after.
[[gnu::visibility("hidden")]] inline void (*interceptAssertions)(bool) = nullptr;

// These name functions of the frameworks without their headers. Each is null unless its framework is linked.
[[gnu::weak]] bool googleTestHasFatalFailure() __asm__("_ZN7testing4Test15HasFatalFailureEv");
[[gnu::weak]] bool googleTestHasNonfatalFailure() __asm__("_ZN7testing4Test18HasNonfatalFailureEv");
[[gnu::weak]] bool qtTestHasFailed() __asm__("_ZN5QTest17currentTestFailedEv");

/// Notices an assertion that went to its framework, because the adapter's header was not included.
/// A framework only says whether any has failed so far, so this sees the first in a process and no other.
class MissedAssertions {
public:
    static bool arePossible() { return googleTestHasFatalFailure != nullptr || qtTestHasFailed != nullptr; }

    void beginRun()
    {
        watchesGoogleTest_ = googleTestHasFatalFailure && googleTestHasNonfatalFailure && !googleTestHasFailed();
        watchesQtTest_ = qtTestHasFailed && !qtTestHasFailed();
    }

    void check(Here here) const
    {
        if (watchesGoogleTest_ || watchesQtTest_) [[unlikely]]
            askFrameworks(here);
    }

private:
    static bool googleTestHasFailed() { return googleTestHasFatalFailure() || googleTestHasNonfatalFailure(); }

    [[gnu::noinline]] void askFrameworks(Here here) const
    {
        if (watchesGoogleTest_ && googleTestHasFailed())
            failCheck({"a GoogleTest assertion failed; include <whittle/gtest.hpp> to see which", {}, {}, here});
        if (watchesQtTest_ && qtTestHasFailed())
            failCheck(
                {"a QtTest assertion failed; <whittle/qtest.hpp> makes QCOMPARE and QVERIFY say which", {}, {}, here});
    }

    bool watchesGoogleTest_ = false;
    bool watchesQtTest_ = false;
};

} // namespace whittle::detail
