// Leaves a file in the working directory as soon as it is loaded.
#include <fstream>

[[maybe_unused]] static const bool loaded = std::ofstream("plugin-was-loaded").good();
