#pragma once

#include <whittle/check.hpp>

inline whittle::Result checkDial(int most)
{
    return whittle::stateful<int>("dial")
        .sut([] { return 90; })
        .command("raise")
        .run([most](int& level) { WHITTLE_CHECK(++level <= most); })
        .check({.seed = 1});
}
