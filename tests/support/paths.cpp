#include "support/paths.hpp"

#include "files/documents.hpp"

#include <cstdlib>

namespace whittle::testing {

namespace {

// Test programs do not sit beside the worker as the product's programs do.
[[maybe_unused]] const int workerAnnounced = setenv("WHITTLE_WORKER", WHITTLE_BINARY_DIR "/bin/whittle-worker", 1);

} // namespace

std::filesystem::path sourcePath(const std::string& relative)
{
    return std::filesystem::path(WHITTLE_SOURCE_DIR) / relative;
}

std::string sourceText(const std::string& relative)
{
    return engine::readTextFile(sourcePath(relative), SIZE_MAX / 2);
}

std::filesystem::path buildPath(const std::string& relative)
{
    return std::filesystem::path(WHITTLE_BINARY_DIR) / relative;
}

std::filesystem::path examplePlugin(const std::string& name)
{
    return buildPath("examples/" + name + ".so");
}

std::filesystem::path testPlugin(const std::string& name)
{
    return buildPath("tests/plugins/" + name + ".so");
}

} // namespace whittle::testing
