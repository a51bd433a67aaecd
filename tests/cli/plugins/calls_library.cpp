// A plugin whose SUT is in overrun.cpp. Tests build and link the two with various sanitizers.
#include <whittle/whittle.hpp>

int readElement(int index);

WHITTLE_PLUGIN(suite)
{
    suite.stateful<int>("reads").sut([] { return 0; }).command("read").run([](int& index) { readElement(index++); });
}
