#include "dial.hpp"

#include <whittle/gtest.hpp>

TEST(Dial, Passes)
{
    WHITTLE_GTEST(checkDial(1000));
}

TEST(Dial, Fails)
{
    WHITTLE_GTEST(checkDial(91));
}
