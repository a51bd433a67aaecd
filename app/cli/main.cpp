#include "cli/subcommand.hpp"

int main(int argc, char** argv)
{
    return whittle::cli::runCommandLine(argc, argv);
}
