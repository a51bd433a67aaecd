// libstdc++.so has its own copies of std::string's functions, and the other hooks do not reach into it. Unoptimised
// code would call those, so an instrumented module gets these instead. They need nothing from libstdc++.
#include "hooks/text_hooks.hpp"

#include <string>

#define WHITTLE_STRING_FUNCTION(name) __asm__("_ZNKSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEE" name)

extern "C" int __real_memcmp(const void*, const void*, std::size_t); // NOLINT: the linker's name

namespace whittle::hooks {

[[gnu::visibility("protected")]] int compareString(const std::string& left, const char* right)
    WHITTLE_STRING_FUNCTION("7compareEPKc");
[[gnu::visibility("protected")]] int compareStrings(const std::string& left, const std::string& right)
    WHITTLE_STRING_FUNCTION("7compareERKS4_");

namespace {

int compareBytes(std::uintptr_t caller, std::string_view left, std::string_view right)
{
    int order = __real_memcmp(left.data(), right.data(), std::min(left.size(), right.size()));
    if (order == 0 && left.size() != right.size())
        order = left.size() < right.size() ? -1 : 1;
    passTexts(caller, bytesAt(left.data(), left.size()), bytesAt(right.data(), right.size()), order == 0);
    return order;
}

} // namespace

int compareString(const std::string& left, const char* right)
{
    return compareBytes(WHITTLE_CALLER, left, right);
}

int compareStrings(const std::string& left, const std::string& right)
{
    return compareBytes(WHITTLE_CALLER, left, right);
}

/// The linker is told to look for this, which brings in the functions above.
extern "C" constinit const bool whittleStringHooks = true;

} // namespace whittle::hooks
