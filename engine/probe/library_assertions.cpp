// Replaces the function that libstdc++ calls when a check of _GLIBCXX_ASSERTIONS fails. It only prints its reason,
// and printed text never decides a diagnosis.
#include "execute/probes.hpp"
#include "probe/interposition.hpp"

#include <array>
#include <cstdio>

#define WHITTLE_GLIBCXX_ASSERT_FAIL "_ZSt21__glibcxx_assert_failPKciS0_S0_"

extern "C" [[noreturn, gnu::visibility("default")]] void
whittleLibraryAssertion(const char* file, int line, const char* function,
                        const char* condition) __asm__(WHITTLE_GLIBCXX_ASSERT_FAIL);

void whittleLibraryAssertion(const char* file, int line, const char* function, const char* condition)
{
    using namespace whittle::engine;
    static std::array<char, 400> reason;
    std::snprintf(reason.data(), reason.size(), "the standard library's assertion `%s' failed",
                  condition ? condition : "");
    probes.abortReason = reason.data();
    nextDefinition<void(const char*, int, const char*, const char*)>(WHITTLE_GLIBCXX_ASSERT_FAIL)(file, line, function,
                                                                                                  condition);
    __builtin_unreachable();
}
