#pragma once

#include <string>

namespace whittle::testing {

inline bool has(std::string_view text, std::string_view part)
{
    return text.find(part) != std::string_view::npos;
}

} // namespace whittle::testing

#define VERIFY_HAS(text, part)                                                                                         \
    do {                                                                                                               \
        const std::string whole{std::string_view{text}};                                                               \
        QVERIFY2(whittle::testing::has(whole, part), (std::string("no \"") + (part) + "\" in: " + whole).c_str());     \
    } while (false)
