// A plugin whose entry ends before `load`.
#include <whittle/abi.h>

extern "C" [[gnu::visibility("default")]] const WhittlePlugin whittlePlugin{
    .version = WHITTLE_ABI_VERSION, .size = offsetof(WhittlePlugin, load), .load = nullptr};
