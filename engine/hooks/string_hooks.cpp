// Before C++20, a std::string is compared with a literal inside libstdc++, where the other hooks do not reach.
// This has a file of its own, so that a library in C links without libstdc++.
#include "hooks/text_hooks.hpp"

#include <string>

#define WHITTLE_STRING_COMPARE "_ZNKSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEE7compareEPKc"

namespace whittle::hooks {

int realCompare(const std::string& left, const char* right) __asm__("__real_" WHITTLE_STRING_COMPARE);
int wrappedCompare(const std::string& left, const char* right) __asm__("__wrap_" WHITTLE_STRING_COMPARE);

int wrappedCompare(const std::string& left, const char* right)
{
    const int result = realCompare(left, right);
    passTexts(WHITTLE_CALLER, bytesAt(left.data(), left.size()), {.data = right}, result == 0);
    return result;
}

} // namespace whittle::hooks
