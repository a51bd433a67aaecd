// Runs a step on the plugin from a program of its own, as an exported test does.
#include <whittle/script.hpp>

#include <iostream>

int main(int, char** argv)
{
    whittle::Script script;
    script.step("raise");
    const whittle::Result result = script.run(argv[1], "over; \"90\"");
    std::cout << result;
    return result.kind == "invariant" ? 0 : 1;
}
