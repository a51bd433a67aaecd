#include "spec/run/suite.hpp"
#include "worker/worker_main.hpp"

int main(int argc, char** argv)
{
    return whittle::engine::workerMain(argc, argv, whittle::engine::spec::support());
}
