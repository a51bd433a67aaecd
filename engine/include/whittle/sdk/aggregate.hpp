// Takes a plain struct apart at compile time: how many fields it has, their values and their names.
// A structured binding with the wrong number of names does not compile, so a struct in any doubt counts as not plain.
#pragma once

#include "names.hpp"

#include <type_traits>

namespace whittle::detail {

inline constexpr std::size_t mostFields = 24;

/// Converts to each type for which `Accepts` holds. It is never evaluated.
template <template <class> class Accepts>
struct ConvertsTo {
    template <class Target>
    requires Accepts<Target>::value operator Target() const;
};

struct AnyValue {
    template <class Target>
    operator Target() const;
};

struct AnyReference {
    template <class Target>
    operator Target&() const;
};

/// An anonymous union or struct cannot be bound to a name. Compilers spell its type with a closing bracket at the end.
template <class T>
struct IsUnnamed : std::bool_constant<(std::is_class_v<T> || std::is_union_v<T>)&&(
                       spellType<T>().ends_with("union>") || spellType<T>().ends_with("struct>") ||
                       spellType<T>().ends_with("class>") || spellType<T>().ends_with(')'))> {
};

template <class Derived>
struct BasesOf {
    template <class T>
    struct IsBase : std::bool_constant<std::is_base_of_v<T, Derived> && !std::is_same_v<T, Derived>> {
    };
};

/// No reference can be bound to a volatile field that is packed or a bit-field, so a volatile scalar is copied.
template <class T>
using Readable = std::conditional_t<std::is_volatile_v<T> && std::is_scalar_v<T>, std::remove_cv_t<T>, const T&>;

/// Asks about the field that follows the first `Count` fields of T, and visits the fields of a T that has `Count`.
/// Each earlier field is initialised with `{}`, which takes up exactly one field, even if that is an array.
template <std::size_t Count>
struct Fields;

template <>
struct Fields<0> {
    template <class T>
    static constexpr bool nextIsPlain = requires
    {
        T{{}};
    };
    template <class T, class Value>
    static constexpr bool nextTakes = requires
    {
        T{Value{}};
    };
    template <class T, class Value>
    static constexpr bool nextTakesInBraces = requires
    {
        T{{Value{}}};
    };

    template <class T, class Visitor>
    static constexpr auto visit(const T&, Visitor visitor)
    {
        return visitor();
    }
};

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are macros and names
#define WHITTLE_DETAIL_EMPTY(number)                                                                                   \
    {                                                                                                                  \
    }
#define WHITTLE_DETAIL_NAME(number) field##number
#define WHITTLE_DETAIL_READ(number) static_cast<Readable<decltype(field##number)>>(field##number)
#define WHITTLE_DETAIL_LIST_1(item) item(1)
#define WHITTLE_DETAIL_LIST_2(item) WHITTLE_DETAIL_LIST_1(item), item(2)
#define WHITTLE_DETAIL_LIST_3(item) WHITTLE_DETAIL_LIST_2(item), item(3)
#define WHITTLE_DETAIL_LIST_4(item) WHITTLE_DETAIL_LIST_3(item), item(4)
#define WHITTLE_DETAIL_LIST_5(item) WHITTLE_DETAIL_LIST_4(item), item(5)
#define WHITTLE_DETAIL_LIST_6(item) WHITTLE_DETAIL_LIST_5(item), item(6)
#define WHITTLE_DETAIL_LIST_7(item) WHITTLE_DETAIL_LIST_6(item), item(7)
#define WHITTLE_DETAIL_LIST_8(item) WHITTLE_DETAIL_LIST_7(item), item(8)
#define WHITTLE_DETAIL_LIST_9(item) WHITTLE_DETAIL_LIST_8(item), item(9)
#define WHITTLE_DETAIL_LIST_10(item) WHITTLE_DETAIL_LIST_9(item), item(10)
#define WHITTLE_DETAIL_LIST_11(item) WHITTLE_DETAIL_LIST_10(item), item(11)
#define WHITTLE_DETAIL_LIST_12(item) WHITTLE_DETAIL_LIST_11(item), item(12)
#define WHITTLE_DETAIL_LIST_13(item) WHITTLE_DETAIL_LIST_12(item), item(13)
#define WHITTLE_DETAIL_LIST_14(item) WHITTLE_DETAIL_LIST_13(item), item(14)
#define WHITTLE_DETAIL_LIST_15(item) WHITTLE_DETAIL_LIST_14(item), item(15)
#define WHITTLE_DETAIL_LIST_16(item) WHITTLE_DETAIL_LIST_15(item), item(16)
#define WHITTLE_DETAIL_LIST_17(item) WHITTLE_DETAIL_LIST_16(item), item(17)
#define WHITTLE_DETAIL_LIST_18(item) WHITTLE_DETAIL_LIST_17(item), item(18)
#define WHITTLE_DETAIL_LIST_19(item) WHITTLE_DETAIL_LIST_18(item), item(19)
#define WHITTLE_DETAIL_LIST_20(item) WHITTLE_DETAIL_LIST_19(item), item(20)
#define WHITTLE_DETAIL_LIST_21(item) WHITTLE_DETAIL_LIST_20(item), item(21)
#define WHITTLE_DETAIL_LIST_22(item) WHITTLE_DETAIL_LIST_21(item), item(22)
#define WHITTLE_DETAIL_LIST_23(item) WHITTLE_DETAIL_LIST_22(item), item(23)
#define WHITTLE_DETAIL_LIST_24(item) WHITTLE_DETAIL_LIST_23(item), item(24)

#define WHITTLE_DETAIL_FIELDS(count)                                                                                   \
    template <>                                                                                                        \
    struct Fields<count> {                                                                                             \
        template <class T>                                                                                             \
        static constexpr bool nextIsPlain = requires                                                                   \
        {                                                                                                              \
            T{WHITTLE_DETAIL_LIST_##count(WHITTLE_DETAIL_EMPTY), {}};                                                  \
        };                                                                                                             \
        template <class T, class Value>                                                                                \
        static constexpr bool nextTakes = requires                                                                     \
        {                                                                                                              \
            T{WHITTLE_DETAIL_LIST_##count(WHITTLE_DETAIL_EMPTY), Value{}};                                             \
        };                                                                                                             \
        template <class T, class Value>                                                                                \
        static constexpr bool nextTakesInBraces = requires                                                             \
        {                                                                                                              \
            T{WHITTLE_DETAIL_LIST_##count(WHITTLE_DETAIL_EMPTY), {Value{}}};                                           \
        };                                                                                                             \
                                                                                                                       \
        template <class T, class Visitor>                                                                              \
        static constexpr auto visit(const T& value, Visitor visitor)                                                   \
        {                                                                                                              \
            const auto& [WHITTLE_DETAIL_LIST_##count(WHITTLE_DETAIL_NAME)] = value;                                    \
            return visitor(WHITTLE_DETAIL_LIST_##count(WHITTLE_DETAIL_READ));                                          \
        }                                                                                                              \
    };
// NOLINTEND(bugprone-macro-parentheses)

WHITTLE_DETAIL_FIELDS(1)
WHITTLE_DETAIL_FIELDS(2)
WHITTLE_DETAIL_FIELDS(3)
WHITTLE_DETAIL_FIELDS(4)
WHITTLE_DETAIL_FIELDS(5)
WHITTLE_DETAIL_FIELDS(6)
WHITTLE_DETAIL_FIELDS(7)
WHITTLE_DETAIL_FIELDS(8)
WHITTLE_DETAIL_FIELDS(9)
WHITTLE_DETAIL_FIELDS(10)
WHITTLE_DETAIL_FIELDS(11)
WHITTLE_DETAIL_FIELDS(12)
WHITTLE_DETAIL_FIELDS(13)
WHITTLE_DETAIL_FIELDS(14)
WHITTLE_DETAIL_FIELDS(15)
WHITTLE_DETAIL_FIELDS(16)
WHITTLE_DETAIL_FIELDS(17)
WHITTLE_DETAIL_FIELDS(18)
WHITTLE_DETAIL_FIELDS(19)
WHITTLE_DETAIL_FIELDS(20)
WHITTLE_DETAIL_FIELDS(21)
WHITTLE_DETAIL_FIELDS(22)
WHITTLE_DETAIL_FIELDS(23)
WHITTLE_DETAIL_FIELDS(24)

#undef WHITTLE_DETAIL_FIELDS

inline constexpr std::size_t notPlain = mostFields + 1;

/// Returns the number of fields of T, or `notPlain`.
template <class T, std::size_t Known = 0>
constexpr std::size_t countFields()
{
    if constexpr (Known > mostFields) {
        return notPlain;
    } else {
        using Probe = Fields<Known>;
        if constexpr (Probe::template nextIsPlain<T>) {
            if constexpr (Probe::template nextTakes<T, ConvertsTo<IsUnnamed>>)
                return notPlain;
            else
                return countFields<T, Known + 1>();
        } else {
            // A field with no default constructor hides those after it.
            // NOLINTNEXTLINE(misc-redundant-expression): the two sides differ in their template arguments
            const bool hasMore = Probe::template nextTakes<T, AnyValue> || Probe::template nextTakes<T, AnyReference> ||
                                 Probe::template nextTakesInBraces<T, AnyValue>;
            return hasMore ? notPlain : Known;
        }
    }
}

/// Probing a very large struct takes the compiler too long.
inline constexpr std::size_t largestPlainStruct = std::size_t{64} << 10U;

template <class T>
concept PlainStruct = std::is_class_v<T> && std::is_aggregate_v<T> && !std::is_volatile_v<T> &&
                      (sizeof(T) <= largestPlainStruct) && requires
{
    T{};
}
&&(std::is_empty_v<T> ||
   (!Fields<0>::nextTakes<T, ConvertsTo<BasesOf<T>::template IsBase>> && countFields<T>() != notPlain));

template <PlainStruct T>
constexpr std::size_t fieldCountOf()
{
    if constexpr (std::is_empty_v<T>)
        return 0;
    else
        return countFields<T>();
}

/// Calls `visitor` with all the fields of `value`.
template <PlainStruct T, class Visitor>
constexpr auto visitFields(const T& value, Visitor visitor)
{
    return Fields<fieldCountOf<T>()>::visit(value, visitor);
}

/// Room for a T that is never made. The compiler spells the address of one of its fields with that field's name.
template <class T>
union Unmade {
    constexpr Unmade() : nothing() {}
    Unmade(const Unmade&) = delete;
    ~Unmade() {}

    char nothing;
    T value;
};

template <class T>
inline Unmade<T> unmade;

/// Clang takes the address of a field as a template argument only inside a struct.
template <class Field>
struct FieldAddress {
    const Field* address;
};

template <std::size_t Index, class First, class... Rest>
constexpr auto addressAt(const First& first, const Rest&... rest)
{
    if constexpr (Index == 0)
        return FieldAddress<First>{__builtin_addressof(first)};
    else
        return detail::addressAt<Index - 1>(rest...);
}

template <std::size_t Index>
struct TakesAddress {
    template <class... All>
    constexpr auto operator()(const All&... fields) const
    {
        return detail::addressAt<Index>(fields...);
    }
};

template <auto Address>
constexpr auto spellField()
{
    std::string_view name = __PRETTY_FUNCTION__;
    name = name.substr(0, name.find_last_not_of(")}]") + 1);
    return name.substr(name.find_last_of(":.") + 1);
}

/// Returns an empty name for every field of a struct that has a bit-field or a reference, since those have no address.
template <PlainStruct T, std::size_t Index>
constexpr std::string_view fieldName()
{
    if constexpr (requires { spellField<detail::visitFields(unmade<T>.value, TakesAddress<Index>{})>(); })
        return spellField<detail::visitFields(unmade<T>.value, TakesAddress<Index>{})>();
    else
        return {};
}

} // namespace whittle::detail
