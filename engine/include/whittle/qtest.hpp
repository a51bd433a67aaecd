// `WHITTLE_QTEST(test.check());` fails the running QtTest function at the line of the check that failed, and returns.
#pragma once

#include "check.hpp"

#include <QTest>

namespace whittle::detail {

inline bool reportToQtTest(const Result& result, const char* file, int line)
{
    const bool placed = !result.file.empty();
    if (!result.passed())
        QTest::qFail(result.text.c_str(), placed ? result.file.c_str() : file,
                     placed ? static_cast<int>(result.line) : line);
    return result.passed();
}

} // namespace whittle::detail

#define WHITTLE_QTEST(...)                                                                                             \
    do {                                                                                                               \
        if (!::whittle::detail::reportToQtTest((__VA_ARGS__), __FILE__, __LINE__))                                     \
            return;                                                                                                    \
    } while (false)
