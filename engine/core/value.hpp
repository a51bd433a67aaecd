#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace whittle::engine {

/// Identifies a step within its case. Ids start at 1, and stay the same while the case is shrunk or edited.
enum class StepId : std::uint32_t {};

/// Holds every signed and unsigned 64-bit integer, and their differences.
using Wide = __int128;

struct Field;

/// An immutable tree that holds an argument, a result or a state, whatever its C++ type was in the test.
/// Build one with a static function. To read one, check kind() and call the accessor for that kind.
/// Copies are cheap, because they share their children.
class Value {
public:
    enum class Kind : std::uint8_t {
        Null,
        Bool,
        Integer, ///< -2^63 to 2^64-1
        Real,
        Ref,    ///< the result of an earlier step
        String, ///< any bytes
        Symbol, ///< text shown without quotes: an enumerator, or what operator<< wrote
        Link,   ///< a pointer to an entry that is shown elsewhere in the same state; text() is that entry's path
        Opaque, ///< no value; text() says why, such as the name of a type that cannot be shown
        List,
        Set,
        Tuple,
        Map,    ///< items() holds key, value, key, value
        Record, ///< names()[i] is the name of items()[i]
    };
    /// Whether the value is whole, or was cut short at a limit.
    enum class Extent : std::uint8_t { Whole, Truncated };

    Value() = default;
    static Value boolean(bool value);
    static Value integer(Wide value);
    static Value real(double value);
    static Value ref(StepId maker);
    static Value string(std::string bytes) { return textual(Kind::String, std::move(bytes)); }
    static Value list(std::vector<Value> items) { return container(Kind::List, std::move(items)); }
    static Value record(std::vector<Field> fields, Extent extent = Extent::Whole);
    /// `kind` must be String, Symbol, Link or Opaque.
    static Value textual(Kind kind, std::string bytes, Extent extent = Extent::Whole);
    /// `kind` must be List, Set, Tuple or Map.
    static Value container(Kind kind, std::vector<Value> items, Extent extent = Extent::Whole);

    Kind kind() const { return kind_; }
    bool isContainer() const { return kind_ >= Kind::List; }
    bool isTextual() const { return kind_ >= Kind::String && kind_ <= Kind::Opaque; }
    Extent extent() const { return extent_; }

    bool asBool() const { return bits_ != 0; }
    Wide asInteger() const { return negative_ ? Wide{static_cast<std::int64_t>(bits_)} : Wide{bits_}; }
    double asReal() const;
    StepId asRef() const { return static_cast<StepId>(bits_); }
    /// text(), items() and names() are empty for kinds that have no such part.
    const std::string& text() const;
    std::span<const Value> items() const;
    std::span<const std::string> names() const;
    /// Returns the record's field of that name, or null if there is none.
    const Value* field(std::string_view name) const;

    /// Returns a copy of this container with its items replaced. The number of items must stay the same.
    Value withItems(std::vector<Value> items) const;
    Value withExtent(Extent extent) const;

    /// Compares exactly: the kinds must match. A NaN equals a NaN.
    friend bool operator==(const Value& left, const Value& right);

private:
    struct Data;

    Kind kind_ = Kind::Null;
    Extent extent_ = Extent::Whole;
    bool negative_ = false;
    std::uint64_t bits_ = 0;
    std::shared_ptr<const Data> data_;
};

struct Field {
    std::string name;
    Value value;

    friend bool operator==(const Field&, const Field&) = default;
};

using Fields = std::vector<Field>;

const Value* findField(const Fields& fields, std::string_view name);

/// Compares loosely, for values that a person typed.
/// 1 matches 1.0, a string matches a symbol, a list matches a tuple, and fields may be in any order.
bool equivalent(const Value& left, const Value& right);

/// Returns the id of the step that each reference inside `value` refers to, in order.
std::vector<StepId> referencesIn(const Value& value);

} // namespace whittle::engine
