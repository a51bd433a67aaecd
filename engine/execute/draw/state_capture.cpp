#include "execute/draw/state_capture.hpp"

#include <algorithm>
#include <charconv>
#include <unistd.h>
#include <utility>

namespace whittle::engine {

namespace {

Value linkTo(const EntryPath& path)
{
    std::string numbers;
    for (const std::size_t index : path)
        numbers += std::to_string(index) + '.';
    return Value::textual(Value::Kind::Link, std::move(numbers));
}

/// Returns nothing if the numbers lead to no entry, as when the state was cut short.
std::optional<EntryPath> numberedPath(const Value& state, std::string_view numbers)
{
    EntryPath path;
    for (const Value* entry = &state; !numbers.empty(); entry = &entry->items()[path.back()]) {
        std::size_t index = 0;
        const char* end = std::from_chars(numbers.begin(), numbers.end(), index).ptr;
        if (end == numbers.end() || index >= entry->items().size())
            return std::nullopt;
        path.push_back(index);
        numbers = {end + 1, numbers.end()};
    }
    return path;
}

/// Replaces the numbers in each link inside `value` with the path as people read it.
Value withNamedLinks(const Value& value, const Value& state)
{
    if (value.kind() == Value::Kind::Link) {
        const std::optional<EntryPath> path = numberedPath(state, value.text());
        return path ? Value::textual(Value::Kind::Link, pathText(state, *path))
                    : Value::textual(Value::Kind::Opaque, "pointer");
    }
    if (value.items().empty())
        return value;
    std::vector<Value> items;
    items.reserve(value.items().size());
    for (const Value& item : value.items())
        items.push_back(withNamedLinks(item, state));
    return value.withItems(std::move(items));
}

} // namespace

ShownObject StateCapture::locate(const WhittleObject& object)
{
    ShownObject located{.address = reinterpret_cast<std::uintptr_t>(object.address),
                        .byteCount = object.byteCount,
                        .anchor = reinterpret_cast<std::uintptr_t>(object.anchor),
                        .path = values.nextPath()};
    const auto encloses = [&](const EntryPath& outer) {
        return outer.size() < located.path.size() && std::equal(outer.begin(), outer.end(), located.path.begin());
    };
    while (!enclosing_.empty() && !encloses(enclosing_.back().path))
        enclosing_.pop_back();
    return located;
}

void StateCapture::showObject(const WhittleObject& object)
{
    const std::string typeName(viewOf(object.typeName));
    if (!reader_) {
        hasUnread_ = true;
        return values.addWhole(unreadNote(typeName));
    }
    ObjectQuery query{.process = getpid(),
                      .object = locate(object),
                      .typeName = typeName,
                      .owner = {},
                      .isFirstOfState = !std::exchange(hasQueried_, true),
                      .shown = std::exchange(shownSinceQuery_, {}),
                      .maxNodes = values.nodesLeft()};
    if (!enclosing_.empty() && enclosing_.back().path.size() + 1 == query.object.path.size())
        query.owner = enclosing_.back();
    mayHaveLinks_ = true;
    values.addWhole((*reader_)(query));
}

bool StateCapture::enterObject(const WhittleObject& object)
{
    const ShownObject located = locate(object);
    for (const ShownObject& outer : enclosing_) {
        if (outer.address == located.address && outer.anchor == located.anchor) {
            mayHaveLinks_ = true;
            values.addWhole(linkTo(outer.path));
            return true;
        }
    }
    enclosing_.push_back(located);
    if (reader_)
        shownSinceQuery_.push_back(located);
    return false;
}

std::optional<Value> StateCapture::take()
{
    const std::optional<Value> state = values.take();
    return state && mayHaveLinks_ ? withNamedLinks(*state, *state) : state;
}

} // namespace whittle::engine
