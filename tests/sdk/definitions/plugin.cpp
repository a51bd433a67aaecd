#include "definitions.hpp"

#include <whittle/whittle.hpp>

WHITTLE_PLUGIN(suite)
{
    whittle::testing::defineGenerators(suite);
    whittle::testing::defineCommands(suite);
    whittle::testing::defineLifeCycles(suite);
}
