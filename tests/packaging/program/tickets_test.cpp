#include "tickets.hpp"

#include <whittle/gtest.hpp>

WHITTLE_TESTS(suite)
{
    const auto define = [&](const char* name) {
        auto test = suite.stateful<Tickets>(name).sut([] { return Tickets(); });
        test.command("take").run([](Tickets& tickets) { EXPECT_GT(tickets.take(), 0); });
        return test;
    };
    define("few").maxCommands(2);
    define("many");
}

TEST(Tickets, Few)
{
    WHITTLE_GTEST(whittle::check("few"));
}

TEST(Tickets, Many)
{
    WHITTLE_GTEST(whittle::check("many", {.seed = 1, .shrinkSeconds = 3}));
}
