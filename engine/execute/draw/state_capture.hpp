#pragma once

#include "execute/draw/object_query.hpp"
#include "execute/draw/value_capture.hpp"

namespace whittle::engine {

/// Captures one state. Beyond what the plugin writes, it handles the objects that the plugin leaves to the host.
class StateCapture {
public:
    /// If `reader` is null, each such object becomes a note.
    StateCapture(std::size_t maxNodes, const ObjectReader* reader) : values(maxNodes), reader_(reader) {}

    /// These implement the members of WhittleHost that have the same names.
    void showObject(const WhittleObject& object);
    bool enterObject(const WhittleObject& object);

    /// Returns the state, or nothing if none was written.
    std::optional<Value> take();
    /// Returns true if an object has become a note for want of a reader.
    bool hasUnread() const { return hasUnread_; }

    ValueCapture values;

private:
    /// Describes the object as the next value, and forgets the structs that have been closed.
    ShownObject locate(const WhittleObject& object);

    const ObjectReader* reader_;
    /// The plain structs that are open, from the outermost.
    std::vector<ShownObject> enclosing_;
    std::vector<ShownObject> shownSinceQuery_;
    bool hasQueried_ = false;
    bool hasUnread_ = false;
    bool mayHaveLinks_ = false;
};

} // namespace whittle::engine
