#include "spec/run/datum.hpp"

#include "core/display/text.hpp"
#include "core/limits.hpp"
#include "spec/limits.hpp"
#include "spec/run/bindings.hpp"

#include <algorithm>
#include <cmath>

namespace whittle::engine::spec {

namespace {

std::string quotedSign(char sign)
{
    return {'"', sign, '"'};
}

double realOf(const Datum& datum, std::string_view operation)
{
    if (const auto* integer = std::get_if<std::int64_t>(&datum))
        return static_cast<double>(*integer);
    if (!isNumber(datum))
        wrongType(operation, "a number", datum);
    return std::get<double>(datum);
}

/// A long double holds every 64-bit integer and every double exactly.
long double toLongDouble(const Datum& number)
{
    const auto* integer = std::get_if<std::int64_t>(&number);
    return integer ? static_cast<long double>(*integer) : static_cast<long double>(std::get<double>(number));
}

template <class Number>
Number applyOperator(char sign, Number left, Number right)
{
    if ((sign == '/' || sign == '%') && right == 0)
        throw EvaluationFailure{"DivisionByZero", "division by zero"};
    switch (sign) {
    case '+':
        return left + right;
    case '-':
        return left - right;
    case '*':
        return left * right;
    case '/':
        return left / right;
    default:
        break;
    }
    if constexpr (std::is_same_v<Number, double>)
        return std::fmod(left, right);
    else
        return left % right;
}

Datum joinedSequences(const Datum& left, const Datum& right)
{
    if (left.index() != right.index())
        wrongType("\"+\"", "another " + kindText(left), right);
    if (const auto* text = std::get_if<std::string>(&left)) {
        checkSize(text->size() + std::get<std::string>(right).size());
        return *text + std::get<std::string>(right);
    }
    std::vector<Datum> items = std::get<ListPtr>(left)->items;
    std::ranges::copy(std::get<ListPtr>(right)->items, std::back_inserter(items));
    return makeList(std::move(items));
}

std::vector<Datum> sortedItems(const Datum& sequence, std::string_view operation)
{
    std::vector<Datum> items = itemsOf(sequence, operation)->items;
    for (const Datum& item : items) {
        if (order(item, items.front(), operation) == std::partial_ordering::unordered)
            throw EvaluationFailure{"TypeMismatch", std::string(operation) + " cannot order nan"};
    }
    std::ranges::stable_sort(
        items, [operation](const Datum& left, const Datum& right) { return order(left, right, operation) < 0; });
    return items;
}

bool approx(const std::vector<Datum>& arguments, std::string_view operation)
{
    constexpr double defaultTolerance = 1e-9;
    const double left = realOf(arguments[0], operation);
    const double right = realOf(arguments[1], operation);
    const double allowed = arguments.size() > 2 ? realOf(arguments[2], operation)
                                                : defaultTolerance * std::max({1.0, std::abs(left), std::abs(right)});
    return left == right || (std::isfinite(left - right) && std::abs(left - right) <= allowed);
}

} // namespace

void checkSize(std::size_t size)
{
    if (size > limits::valueSize)
        throw EvaluationFailure{"Overflow", "a value of more than " + counted(limits::valueSize, "element")};
}

Datum makeList(std::vector<Datum> items)
{
    auto list = std::make_shared<List>();
    list->size = items.size();
    for (const Datum& item : items) {
        if (const auto* inner = std::get_if<ListPtr>(&item)) {
            list->size += (*inner)->size;
            list->height = std::max(list->height, (*inner)->height + 1);
        }
    }
    checkSize(list->size);
    if (list->height > limits::valueDepth)
        throw EvaluationFailure{"Overflow", "lists nested more than " + counted(limits::valueDepth, "level") + " deep"};
    list->items = std::move(items);
    return ListPtr(std::move(list));
}

bool isNumber(const Datum& datum)
{
    return std::holds_alternative<std::int64_t>(datum) || std::holds_alternative<double>(datum);
}

std::string kindText(const Datum& datum)
{
    constexpr std::array<const char*, 6> kinds{"null", "bool", "int", "float", "string", "list"};
    return datum.index() < kinds.size() ? kinds.at(datum.index()) : std::get<ObjectPtr>(datum)->type().name;
}

void wrongType(std::string_view operation, std::string_view needs, const Datum& got)
{
    throw EvaluationFailure{"TypeMismatch",
                            std::string(operation) + " needs " + std::string(needs) + ", not " + kindText(got)};
}

bool truthOf(const Datum& datum, std::string_view operation)
{
    if (!std::holds_alternative<bool>(datum))
        wrongType(operation, "true or false", datum);
    return std::get<bool>(datum);
}

ListPtr itemsOf(const Datum& datum, std::string_view operation)
{
    if (const auto* list = std::get_if<ListPtr>(&datum))
        return *list;
    if (!std::holds_alternative<std::string>(datum))
        wrongType(operation, "a list or a string", datum);
    std::vector<Datum> characters;
    for (std::string_view rest = std::get<std::string>(datum); !rest.empty();) {
        const char* first = rest.data();
        if (!takeUtf8(rest))
            rest.remove_prefix(1);
        characters.emplace_back(std::string(first, rest.data()));
    }
    return std::get<ListPtr>(makeList(std::move(characters)));
}

Datum elementAt(const Datum& sequence, const Datum& index)
{
    const ListPtr list = itemsOf(sequence, "indexing");
    if (!std::holds_alternative<std::int64_t>(index))
        wrongType("an index", "an int", index);
    const std::int64_t given = std::get<std::int64_t>(index);
    const std::int64_t position = given < 0 ? given + std::ssize(list->items) : given;
    if (position < 0 || position >= std::ssize(list->items))
        throw EvaluationFailure{"IndexOutOfRange", "index " + std::to_string(given) + " is outside " +
                                                       counted(list->items.size(), "element")};
    return list->items[static_cast<std::size_t>(position)];
}

Datum negate(const Datum& datum)
{
    if (const auto* real = std::get_if<double>(&datum))
        return -*real;
    return arithmetic('-', std::int64_t{0}, datum);
}

Datum arithmetic(char sign, const Datum& left, const Datum& right)
{
    const auto overflow = [sign](const std::string& a, const std::string& b) {
        return EvaluationFailure{"Overflow", a + ' ' + sign + ' ' + b + " does not fit in 64 bits"};
    };
    const auto* a = std::get_if<std::int64_t>(&left);
    const auto* b = std::get_if<std::int64_t>(&right);
    if (a && b) {
        const Wide result = applyOperator<Wide>(sign, *a, *b);
        if (result < INT64_MIN || result > INT64_MAX)
            throw overflow(integerText(*a), integerText(*b));
        return static_cast<std::int64_t>(result);
    }
    if (sign == '+' && (std::holds_alternative<std::string>(left) || std::holds_alternative<ListPtr>(left)))
        return joinedSequences(left, right);
    const std::string operation = quotedSign(sign);
    const double x = realOf(left, operation);
    const double y = realOf(right, operation);
    const double result = applyOperator(sign, x, y);
    if (std::isinf(result) && std::isfinite(x) && std::isfinite(y))
        throw overflow(realText(x), realText(y));
    return result;
}

std::partial_ordering order(const Datum& left, const Datum& right, std::string_view operation)
{
    if (isNumber(left) && isNumber(right))
        return toLongDouble(left) <=> toLongDouble(right);
    if (!std::holds_alternative<std::string>(left) || !std::holds_alternative<std::string>(right))
        throw EvaluationFailure{"TypeMismatch", std::string(operation) + " orders two numbers or two strings, not " +
                                                    kindText(left) + " and " + kindText(right)};
    return std::get<std::string>(left) <=> std::get<std::string>(right);
}

Datum callBuiltin(Builtin builtin, const std::vector<Datum>& arguments)
{
    const std::string_view operation = builtins.at(static_cast<std::size_t>(builtin)).name;
    switch (builtin) {
    case Builtin::Sum: {
        Datum total = std::int64_t{0};
        for (const ListPtr list = itemsOf(arguments[0], operation); const Datum& item : list->items) {
            if (!isNumber(item))
                wrongType(operation, "numbers", item);
            total = arithmetic('+', total, item);
        }
        return total;
    }
    case Builtin::Len:
        return static_cast<std::int64_t>(itemsOf(arguments[0], operation)->items.size());
    case Builtin::Min:
    case Builtin::Max: {
        const auto items = sortedItems(arguments.size() == 1 ? arguments[0] : makeList(arguments), operation);
        if (items.empty())
            throw EvaluationFailure{"IndexOutOfRange", std::string(operation) + " of an empty list"};
        return builtin == Builtin::Min ? items.front() : items.back();
    }
    case Builtin::Abs:
        return std::signbit(realOf(arguments[0], operation)) ? negate(arguments[0]) : arguments[0];
    case Builtin::Sorted:
        return makeList(sortedItems(arguments[0], operation));
    case Builtin::Approx:
        return approx(arguments, operation);
    default: {
        const ListPtr list = itemsOf(arguments[0], operation);
        const auto trueCount =
            std::ranges::count_if(list->items, [operation](const Datum& item) { return truthOf(item, operation); });
        return builtin == Builtin::All ? trueCount == std::ssize(list->items) : trueCount > 0;
    }
    }
}

} // namespace whittle::engine::spec
