// Libraries that Whittle must refuse, one for each macro.
#include <whittle/abi.h>

#if defined(NEWER)
extern "C" [[gnu::visibility("default")]] const WhittlePlugin whittlePlugin{WHITTLE_ABI_VERSION + 1,
                                                                            sizeof(WhittlePlugin), nullptr};
#elif defined(UNRESOLVED)
const WhittleSuite* definedNowhere();
extern "C" [[gnu::visibility("default")]] const WhittlePlugin whittlePlugin{WHITTLE_ABI_VERSION, sizeof(WhittlePlugin),
                                                                            definedNowhere};
#endif
