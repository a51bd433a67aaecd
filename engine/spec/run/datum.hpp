#pragma once

#include "spec/tree.hpp"

#include <variant>

namespace whittle::engine::spec {

struct BoundType;
struct List;

/// An instance of a plugin's type. It is the only kind of value that a call can change.
class Object {
public:
    Object(const BoundType& type, void* pointer) : type_(type), pointer_(pointer) {}
    Object(const Object&) = delete;
    Object& operator=(const Object&) = delete;
    ~Object();

    const BoundType& type() const { return type_; }
    void* pointer() const { return pointer_; }

private:
    const BoundType& type_;
    void* pointer_;
};

using ListPtr = std::shared_ptr<const List>;
using ObjectPtr = std::shared_ptr<Object>;

/// A value that the interpreter computes with while a property runs. `std::monostate` is null.
using Datum = std::variant<std::monostate, bool, std::int64_t, double, std::string, ListPtr, ObjectPtr>;

struct List {
    std::vector<Datum> items;
    /// The number of elements, including those of nested lists.
    /// Lists share their parts, so this can be far more than the memory in use.
    std::size_t size = 0;
    std::size_t height = 1;
};

/// Thrown to end an example as a failure. The code that catches it adds the position in the spec.
struct EvaluationFailure {
    /// A name such as "TypeMismatch", or the type that the plugin threw. It is empty for a failed assertion.
    std::string type;
    std::string message;
    std::string expected{};
    std::string actual{};
};

// These two throw EvaluationFailure if a value exceeds the limits on size or nesting.
void checkSize(std::size_t size);
Datum makeList(std::vector<Datum> items);

/// Returns text such as "int", "list" or "Track".
std::string kindText(const Datum& datum);
/// Throws a TypeMismatch such as: "+" needs numbers, not a string.
/// Here and below, `operation` names the operator or function in the message.
[[noreturn]] void wrongType(std::string_view operation, std::string_view needs, const Datum& got);

bool truthOf(const Datum& datum, std::string_view operation);
/// Returns the list itself, or the characters of a string as a list.
ListPtr itemsOf(const Datum& datum, std::string_view operation);
Datum elementAt(const Datum& sequence, const Datum& index);

Datum negate(const Datum& datum);
Datum arithmetic(char sign, const Datum& left, const Datum& right);
/// Compares two numbers or two strings.
std::partial_ordering order(const Datum& left, const Datum& right, std::string_view operation);
Datum callBuiltin(Builtin builtin, const std::vector<Datum>& arguments);

bool isNumber(const Datum& datum);

} // namespace whittle::engine::spec
