#pragma once

#include "core/choice.hpp"
#include "core/display/entry_path.hpp"
#include "core/limits.hpp"

#include <whittle/abi.h>

#include <optional>

namespace whittle::engine {

inline std::string_view viewOf(WhittleText text)
{
    return {text.data, text.size};
}

/// Builds a Value from what a plugin writes. Give writer() to the plugin, and then call take().
/// The value is truncated if it exceeds `maxNodes` or the limits on depth and string size.
class ValueCapture {
public:
    explicit ValueCapture(std::size_t maxNodes = limits::stateNodes);
    ValueCapture(const ValueCapture&) = delete;

    const WhittleWriter* writer() const { return &writer_; }
    /// Returns the value, or nothing if none was written. Afterwards the capture is ready for another value.
    std::optional<Value> take();
    /// Returns the number of nodes in all values so far. A long string counts as several.
    std::size_t nodes() const { return nodes_; }
    /// Returns how many more nodes the current value may have.
    std::size_t nodesLeft() const { return maxNodes_ - std::min(maxNodes_, nodes_ - nodesBefore_); }
    /// Returns where the next value will lie in the current one.
    EntryPath nextPath() const;
    /// Writes a finished value as the next one.
    void addWhole(Value value);

private:
    struct Level {
        Value::Kind kind = Value::Kind::List;
        Value::Extent extent = Value::Extent::Whole;
        std::vector<Value> items;
        std::vector<std::string> names;
    };

    void add(Value value);
    void addText(std::uint32_t kind, std::string_view text);
    void close();

    WhittleWriter writer_;
    std::size_t maxNodes_;
    std::size_t nodes_ = 0;
    std::size_t nodesBefore_ = 0;
    std::vector<Level> levels_;
    std::optional<Value> value_;
};

Value showElement(const WhittlePool& pool, std::size_t index);

bool containsKind(const Value& value, Value::Kind kind);

/// Returns the Pick choice for this element.
/// The choice identifies the element by the step that made it or by its hash if possible, and otherwise by position.
Choice pickOf(const WhittlePool& pool, std::size_t index);

} // namespace whittle::engine
