#define CATCH_CONFIG_MAIN
#include "dial.hpp"

#include <whittle/catch2.hpp>

TEST_CASE("passes")
{
    WHITTLE_CATCH(checkDial(1000));
}

TEST_CASE("fails")
{
    WHITTLE_CATCH(checkDial(91));
}
