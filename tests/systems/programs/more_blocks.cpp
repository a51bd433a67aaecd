// A second file of the contract's program. It does not include the adapter, and its assertions still count.
#include <gtest/gtest.h>
#include <thread>
#include <whittle/whittle.hpp>

namespace {

/// A static constructor starts this thread. A worker that was forked later would not have it.
struct Echo {
    Echo()
    {
        std::thread([this] {
            for (;; answered = asked.load(), answered.notify_one())
                asked.wait(answered);
        }).detach();
    }

    std::atomic<int> asked = 0;
    std::atomic<int> answered = 0;
} echo;

} // namespace

WHITTLE_TESTS(suite)
{
    suite.property("asserts").forall("number", whittle::gen::integer(0, 99)).holds([](int number) {
        ASSERT_LT(number, 5) << "too large";
        EXPECT_LT(number, 5) << "never reached";
    });
    suite.property("echo").forall("number", whittle::gen::integer(0, 9)).holds([](int) {
        const int before = echo.asked++;
        echo.asked.notify_one();
        echo.answered.wait(before);
    });
    suite.property("throws").forall("index", whittle::gen::integer(0U, 9U)).holds([](unsigned index) {
        if (index > 2)
            throw std::out_of_range("past the end");
    });
}
