#pragma once

#include "core/display/entry_path.hpp"

#include <functional>

namespace whittle::engine {

/// Where an object lies in a state, and in the memory of the process that shows it.
struct ShownObject {
    std::uint64_t address = 0;
    std::uint64_t byteCount = 0;
    /// The address of a function whose parameter points to the object's type.
    std::uint64_t anchor = 0;
    EntryPath path;
};

/// Asks for the value of an object that only debug information can show. The process waits for the answer.
struct ObjectQuery {
    int process = 0;
    ShownObject object;
    std::string typeName;
    /// The plain struct that the object is a field of. Its other fields may give the length of an array.
    std::optional<ShownObject> owner;
    /// False if pointers may also lead to what earlier answers held.
    bool isFirstOfState = true;
    /// The structs that the plugin itself has shown since the last query.
    std::vector<ShownObject> shown;
    std::size_t maxNodes = 0;
};

inline constexpr std::string_view unreadReason = "debug information was not read";

/// Returns what stands in a state for an object that has not been read.
inline Value unreadNote(const std::string& typeName)
{
    return Value::textual(Value::Kind::Opaque, typeName + ": " + std::string(unreadReason));
}

/// In its result, the text of a link is an EntryPath, as numbers that each end in a full stop.
using ObjectReader = std::function<Value(const ObjectQuery&)>;

} // namespace whittle::engine
