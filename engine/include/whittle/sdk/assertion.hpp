// WHITTLE_CHECK, and how whatever a callback throws is reported to the host.
#pragma once

#include "faults.hpp"
#include "line_writer.hpp"

#include <cstdlib>
#include <cxxabi.h>
#include <exception>

namespace whittle::detail {

/// Thrown by a failed check. It is not a std::exception, so that a handler in the user's code does not swallow it.
struct CheckFailed {
    std::string message;
    std::string expected;
    std::string actual;
    Here here;
};

inline WhittleFault faultOf(const CheckFailed& check)
{
    return {.size = sizeof(WhittleFault),
            .exception = {},
            .message = abiText(check.message),
            .expected = abiText(check.expected),
            .actual = abiText(check.actual),
            .place = check.here.place()};
}

/// Tells the host before it throws, because the exception may be swallowed or may end the process.
[[noreturn, gnu::cold, gnu::noinline]] inline void failCheck(const CheckFailed& check)
{
    announceFailedCheck(faultOf(check));
    throw CheckFailed(check);
}

/// Reports a failed check to the host, and returns WHITTLE_FAILED.
inline int report(const WhittleHost& host, const CheckFailed& check)
{
    const WhittleFault fault = faultOf(check);
    host.fail(host.self, &fault);
    return WHITTLE_FAILED;
}

/// Reports an exception to the host, and returns WHITTLE_FAILED.
inline int reportException(const WhittleHost& host, std::string_view type, std::string_view message)
{
    const WhittleFault fault{.size = sizeof(WhittleFault),
                             .exception = abiText(type),
                             .message = abiText(message),
                             .expected = {},
                             .actual = {},
                             .place = {}};
    host.fail(host.self, &fault);
    return WHITTLE_FAILED;
}

// The next three functions examine the current exception, so call them inside a catch block.

inline std::string thrownType()
{
    const std::type_info* type = abi::__cxa_current_exception_type();
    if (!type)
        return "an unknown exception";
    const std::unique_ptr<char, void (*)(void*)> name(abi::__cxa_demangle(type->name(), nullptr, nullptr, nullptr),
                                                      &std::free);
    return name ? name.get() : type->name();
}

inline std::string thrownText()
{
    try {
        throw;
    } catch (const CheckFailed& check) {
        return check.message;
    } catch (const std::exception& error) {
        return error.what();
    } catch (const std::string& text) {
        return text;
    } catch (const char* text) {
        return text ? text : "";
    } catch (int number) {
        return std::to_string(number);
    } catch (...) {
        return {};
    }
}

inline int reportThrown(const WhittleHost& host) noexcept
{
    try {
        throw;
    } catch (const CheckFailed& check) {
        return report(host, check);
    } catch (...) {
        try {
            return reportException(host, thrownType(), thrownText());
        } catch (...) {
            return reportException(host, "std::bad_alloc", "no memory was left to describe an exception");
        }
    }
}

/// Returns what `body` returns. If it throws, reports that to the host and returns WHITTLE_FAILED.
template <class Body>
[[gnu::always_inline]] inline int guarded(const WhittleHost& host, Body&& body)
{
    try {
        return body();
    } catch (...) {
        return reportThrown(host);
    }
}

template <class Left, class Right>
struct Comparison {
    explicit operator bool() const { return holds; }

    const Left& left;
    const Right& right;
    bool holds;
};

// A literal loses its constness on the way here, so `size() == 0` would warn where the plain expression does not.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wsign-compare"
#pragma GCC diagnostic ignored "-Wconversion"

template <class Left, class Right>
bool equal(const Left& left, const Right& right)
{
    return static_cast<bool>(left == right);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is an operator
#define WHITTLE_DETAIL_OPERATOR(op)                                                                                    \
    template <class Right>                                                                                             \
    Comparison<Left, Right> operator op(const Right& right)&&                                                          \
    {                                                                                                                  \
        return {left, right, static_cast<bool>(left op right)};                                                        \
    }
// NOLINTEND(bugprone-macro-parentheses)

template <class Left>
struct Operand {
    WHITTLE_DETAIL_OPERATOR(==)
    WHITTLE_DETAIL_OPERATOR(!=)
    WHITTLE_DETAIL_OPERATOR(<)
    WHITTLE_DETAIL_OPERATOR(<=)
    WHITTLE_DETAIL_OPERATOR(>)
    WHITTLE_DETAIL_OPERATOR(>=)
    WHITTLE_DETAIL_OPERATOR(&)
    WHITTLE_DETAIL_OPERATOR(|)
    WHITTLE_DETAIL_OPERATOR(^)
    explicit operator bool() const { return static_cast<bool>(left); }

    const Left& left;
};

#undef WHITTLE_DETAIL_OPERATOR
#pragma GCC diagnostic pop

/// `Splitter{} <= a == b` groups as `(Splitter{} <= a) == b`, which captures both operands.
struct Splitter {
    template <class Left>
    Operand<Left> operator<=(const Left& left) &&
    {
        return {left};
    }
};

/// Throws CheckFailed. It calls the right side "expected" only if that is a literal after `==`.
[[noreturn]] inline void failComparison(std::string_view source, const std::string& left, const std::string& right,
                                        Here here)
{
    const std::size_t equals = source.rfind("== ");
    if (equals != std::string_view::npos && source.find_first_of("0123456789-\"'", equals) == equals + 3)
        failCheck({std::string(source) + ": expected " + right + ", got " + left, right, left, here});
    failCheck({std::string(source) + " is false: " + left + " vs " + right, {}, {}, here});
}

template <class Left, class Right>
[[noreturn, gnu::cold, gnu::noinline]] void failWith(const Left& left, const Right& right, const char* source,
                                                     Here here)
{
    const OutsideAction outside;
    failComparison(source, LineWriter::of(left), LineWriter::of(right), here);
}

[[noreturn, gnu::cold, gnu::noinline]] inline void failCondition(const char* source, Here here)
{
    const OutsideAction outside;
    failCheck({std::string(source) + " is false", {}, {}, here});
}

template <class Left, class Right>
void require(const Comparison<Left, Right>& comparison, const char* source, Here here)
{
    if (!comparison.holds)
        failWith(comparison.left, comparison.right, source, here);
}

template <class Condition>
void require(const Condition& condition, const char* source, Here here)
{
    if (!static_cast<bool>(condition))
        failCondition(source, here);
}

} // namespace whittle::detail

/// Fails the current check unless the condition holds, showing both sides of a comparison, the file and the line.
#define WHITTLE_CHECK(...)                                                                                             \
    do {                                                                                                               \
        _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wparentheses\"")::whittle::detail::require(  \
            ::whittle::detail::Splitter{} <= __VA_ARGS__, #__VA_ARGS__, {__FILE__, __LINE__});                         \
        _Pragma("GCC diagnostic pop")                                                                                  \
    } while (false)
