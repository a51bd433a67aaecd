#include "campaign/server.hpp"
#include "spec/suite.hpp"

int main(int argc, char** argv)
{
    return whittle::engine::serveWorker(argc, argv, &whittle::engine::spec::suiteOf);
}
