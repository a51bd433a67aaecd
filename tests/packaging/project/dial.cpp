#include <whittle/whittle.hpp>

WHITTLE_PLUGIN(suite)
{
    for (const auto& [name, most] : {std::pair{"within 1000", 1000}, {"over; \"90\"", 90}})
        suite.stateful<int>(name)
            .sut([] { return 90; })
            .command("raise")
            .run([](int& level) { ++level; })
            .invariant("in range", [most = most](const int& level) { return level <= most; });
}
