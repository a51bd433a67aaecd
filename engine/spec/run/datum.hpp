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

/// A value while a property runs.
using Datum = std::variant<std::monostate, bool, std::int64_t, double, std::string, ListPtr, ObjectPtr>;

struct List {
    std::vector<Datum> items;
    /// With all that it holds. Lists share their parts, so this can be far more than the memory that it takes.
    std::size_t size = 0;
    std::size_t height = 1;
};

/// Ends an example as a failure. Whoever catches it knows the position.
struct Halt {
    /// Such as "TypeMismatch", or the type that the plugin threw; empty for a check that does not hold.
    std::string type;
    std::string message;
    std::string expected{};
    std::string actual{};
};

// These two throw Halt past the limits on size and nesting.
void checkSize(std::size_t size);
Datum makeList(std::vector<Datum> items);

/// "int", "list", "Track".
std::string kindText(const Datum& datum);
/// A TypeMismatch such as: "+" needs numbers, not a string.
[[noreturn]] void wrongType(std::string_view who, std::string_view needs, const Datum& got);

bool truthOf(const Datum& datum, std::string_view who);
/// A list, or the characters of a string.
ListPtr itemsOf(const Datum& datum, std::string_view who);
Datum elementAt(const Datum& sequence, const Datum& index);

Datum negate(const Datum& datum);
Datum arithmetic(char sign, const Datum& left, const Datum& right);
/// Of two numbers or two strings.
std::partial_ordering order(const Datum& left, const Datum& right, std::string_view who);
Datum callBuiltin(Builtin builtin, const std::vector<Datum>& arguments);

bool isNumber(const Datum& datum);

} // namespace whittle::engine::spec
