// `WHITTLE_QTEST(test.check());` fails the running QtTest function at the line of the check that failed, and returns.
// After this header, QCOMPARE, QVERIFY, QVERIFY2 and QFAIL inside a callback fail the step.
#pragma once

#include "check.hpp"

#include <QTest>
#include <cmath>

namespace whittle::detail {

inline bool reportToQtTest(const Result& result, const char* file, int line)
{
    const bool placed = !result.file.empty();
    if (!result.passed())
        QTest::qFail(result.text.c_str(), placed ? result.file.c_str() : file,
                     placed ? static_cast<int>(result.line) : line);
    return result.passed();
}

/// Compares as QCOMPARE does: reals fuzzily, and C strings by their content.
template <class Actual, class Expected>
bool equalForQtTest(const Actual& actual, const Expected& expected)
{
    if constexpr (std::is_floating_point_v<Actual> && std::is_same_v<Actual, Expected>) {
        if (!std::isfinite(expected))
            return std::isnan(expected) ? std::isnan(actual) : actual == expected;
        if constexpr (std::is_same_v<Actual, long double>)
            return actual == expected;
        else
            return qFuzzyIsNull(expected) ? qFuzzyIsNull(actual) : qFuzzyCompare(actual, expected);
    } else if constexpr (std::is_convertible_v<const Actual&, const char*> &&
                         std::is_convertible_v<const Expected&, const char*>) {
        return qstrcmp(actual, expected) == 0;
    } else if constexpr (requires { actual == expected; }) {
        return equal(actual, expected);
    } else {
        // The types have their own qCompare, which also reports to QtTest.
        return QTest::qCompare(actual, expected, "actual", "expected", __FILE__, __LINE__);
    }
}

template <class T>
std::string textForQtTest(const T& value)
{
    if constexpr (std::is_convertible_v<const T&, std::string_view> && !std::is_scalar_v<T>) {
        return LineWriter::of(std::string_view(value));
    } else {
        using QTest::toString;
        const std::unique_ptr<const char[]> text(toString(value)); // NOLINT(modernize-avoid-c-arrays): Qt's type
        return text ? text.get() : "a value that QtTest cannot show";
    }
}

template <class Actual, class Expected>
bool compareInTest(const Actual& actual, const Expected& expected, const char* source, Here here)
{
    if (equalForQtTest(actual, expected))
        return true;
    const std::string wanted = textForQtTest(expected);
    const std::string got = textForQtTest(actual);
    announceFailedCheck(faultOf({std::string(source) + ": expected " + wanted + ", got " + got, wanted, got, here}));
    return false;
}

inline bool verifyForQtTest(bool holds, const char* source, const char* description, const char* file, int line)
{
    if (!isInsideTest())
        return QTest::qVerify(holds, source, description, file, line);
    if (!holds) {
        const bool isDescribed = description && *description != '\0';
        failAssertion(std::string(source) + " is false" + (isDescribed ? std::string(": ") + description : ""),
                      {file, static_cast<unsigned>(line)});
    }
    return holds;
}

inline void failForQtTest(const char* message, const char* file, int line)
{
    if (isInsideTest())
        failAssertion(message, {file, static_cast<unsigned>(line)});
    else
        QTest::qFail(message, file, line);
}

} // namespace whittle::detail

#define WHITTLE_QTEST(...)                                                                                             \
    do {                                                                                                               \
        if (!::whittle::detail::reportToQtTest((__VA_ARGS__), __FILE__, __LINE__))                                     \
            return;                                                                                                    \
    } while (false)

// QtTest has no way to hand an assertion to other code, so its macros are replaced. They still return on a failure.
#undef QVERIFY
#undef QVERIFY2
#undef QCOMPARE
#undef QFAIL

#define QVERIFY(statement)                                                                                             \
    do {                                                                                                               \
        if (!::whittle::detail::verifyForQtTest(static_cast<bool>(statement), #statement, "", __FILE__, __LINE__))     \
            return;                                                                                                    \
    } while (false)

#define QVERIFY2(statement, description)                                                                               \
    do {                                                                                                               \
        const bool whittleHolds = static_cast<bool>(statement);                                                        \
        if (!::whittle::detail::verifyForQtTest(whittleHolds, #statement, static_cast<const char*>(description),       \
                                                __FILE__, __LINE__))                                                   \
            return;                                                                                                    \
    } while (false)

#define QCOMPARE(actual, expected)                                                                                     \
    do {                                                                                                               \
        if (!(::whittle::detail::isInsideTest()                                                                        \
                  ? ::whittle::detail::compareInTest(actual, expected, #actual, {__FILE__, __LINE__})                  \
                  : QTest::qCompare(actual, expected, #actual, #expected, __FILE__, __LINE__)))                        \
            return;                                                                                                    \
    } while (false)

#define QFAIL(message)                                                                                                 \
    do {                                                                                                               \
        ::whittle::detail::failForQtTest(static_cast<const char*>(message), __FILE__, __LINE__);                       \
        return;                                                                                                        \
    } while (false)
