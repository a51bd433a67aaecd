#include "execute/draw/value_capture.hpp"

#include "core/random.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace whittle::engine {

namespace {

using Kind = Value::Kind;

Value scalarOf(std::uint32_t kind, std::uint64_t bits)
{
    switch (kind) {
    case WHITTLE_VALUE_BOOL:
        return Value::boolean(bits != 0);
    case WHITTLE_VALUE_SIGNED:
        return Value::integer(static_cast<std::int64_t>(bits));
    case WHITTLE_VALUE_UNSIGNED:
        return Value::integer(bits);
    case WHITTLE_VALUE_REAL:
        return Value::real(std::bit_cast<double>(bits));
    case WHITTLE_VALUE_REF:
        return Value::ref(static_cast<StepId>(bits));
    default:
        return {};
    }
}

Kind containerKind(std::uint32_t kind)
{
    switch (kind) {
    case WHITTLE_VALUE_SET:
        return Kind::Set;
    case WHITTLE_VALUE_TUPLE:
        return Kind::Tuple;
    case WHITTLE_VALUE_MAP:
        return Kind::Map;
    case WHITTLE_VALUE_RECORD:
        return Kind::Record;
    default:
        return Kind::List;
    }
}

Kind textualKind(std::uint32_t kind)
{
    switch (kind) {
    case WHITTLE_VALUE_STRING:
        return Kind::String;
    case WHITTLE_VALUE_SYMBOL:
        return Kind::Symbol;
    default:
        return Kind::Opaque;
    }
}

std::size_t descendantCount(const Value& value)
{
    std::size_t count = value.items().size();
    for (const Value& item : value.items())
        count += descendantCount(item);
    return count;
}

/// Hashes a value without building it, because this runs for every pick of a search.
struct ElementHasher {
    static ElementHasher& from(void* self) { return *static_cast<ElementHasher*>(self); }

    void add(std::uint64_t kind, std::uint64_t bits)
    {
        hash = mixHash(hash + kind, bits);
        ++parts;
    }

    std::uint64_t hash = 0;
    std::uint64_t maker = 0;
    std::size_t parts = 0;
    bool opaque = false;
};

} // namespace

ValueCapture::ValueCapture(std::size_t maxNodes) : maxNodes_(maxNodes)
{
    static constexpr auto from = [](void* self) -> ValueCapture& { return *static_cast<ValueCapture*>(self); };
    writer_ = {
        .self = this,
        .scalar = [](void* self, std::uint32_t kind, std::uint64_t bits) { from(self).add(scalarOf(kind, bits)); },
        .text = [](void* self, std::uint32_t kind, WhittleText text) { from(self).addText(kind, viewOf(text)); },
        .open = [](void* self, std::uint32_t kind) { from(self).levels_.emplace_back().kind = containerKind(kind); },
        .more = [](void* self) -> int {
            ValueCapture& capture = from(self);
            if (capture.nodesLeft() > 0 && capture.levels_.size() < limits::valueDepth)
                return 1;
            if (!capture.levels_.empty())
                capture.levels_.back().extent = Value::Extent::Truncated;
            return 0;
        },
        .close = [](void* self) { from(self).close(); },
    };
}

std::optional<Value> ValueCapture::take()
{
    // Only a writer that threw leaves containers open.
    while (!levels_.empty())
        close();
    nodesBefore_ = nodes_;
    return std::exchange(value_, std::nullopt);
}

EntryPath ValueCapture::nextPath() const
{
    EntryPath path;
    path.reserve(levels_.size());
    for (const Level& level : levels_)
        path.push_back(level.items.size());
    return path;
}

void ValueCapture::addWhole(Value value)
{
    nodes_ += descendantCount(value);
    add(std::move(value));
}

void ValueCapture::add(Value value)
{
    ++nodes_;
    if (levels_.empty())
        value_ = std::move(value);
    else
        levels_.back().items.push_back(std::move(value));
}

void ValueCapture::addText(std::uint32_t kind, std::string_view text)
{
    constexpr std::size_t bytesPerNode = 32;
    const std::string kept(text.substr(0, std::min(limits::stringBytes, maxNodes_ * bytesPerNode)));
    nodes_ += kept.size() / bytesPerNode;
    const Value::Extent extent = kept.size() < text.size() ? Value::Extent::Truncated : Value::Extent::Whole;
    if (kind != WHITTLE_VALUE_NAME)
        add(Value::textual(textualKind(kind), kept, extent));
    else if (!levels_.empty())
        levels_.back().names.push_back(kept);
}

void ValueCapture::close()
{
    if (levels_.empty())
        return;
    Level level = std::move(levels_.back());
    levels_.pop_back();
    if (level.kind != Kind::Record)
        return add(Value::container(level.kind, std::move(level.items), level.extent));
    level.names.resize(level.items.size());
    Fields fields;
    for (std::size_t i = 0; i < level.items.size(); ++i)
        fields.push_back({std::move(level.names[i]), std::move(level.items[i])});
    add(Value::record(std::move(fields), level.extent));
}

Value showElement(const WhittlePool& pool, std::size_t index)
{
    ValueCapture capture;
    pool.show(pool.self, index, capture.writer());
    return capture.take().value_or(Value());
}

bool containsKind(const Value& value, Kind kind)
{
    return value.kind() == kind ||
           std::ranges::any_of(value.items(), [kind](const Value& item) { return containsKind(item, kind); });
}

Choice pickOf(const WhittlePool& pool, std::size_t index)
{
    Choice choice{.value = index, .high = pool.count - 1, .kind = Choice::Kind::Pick, .flags = Choice::ByPosition};
    if (pool.fixed != 0)
        return choice;
    ElementHasher hasher;
    const WhittleWriter writer{
        .self = &hasher,
        .scalar =
            [](void* self, std::uint32_t kind, std::uint64_t bits) {
                ElementHasher::from(self).add(kind, bits);
                ElementHasher::from(self).maker = kind == WHITTLE_VALUE_REF ? bits : 0;
            },
        .text =
            [](void* self, std::uint32_t kind, WhittleText text) {
                ElementHasher::from(self).add(kind, hashText(viewOf(text)));
                ElementHasher::from(self).opaque |= kind == WHITTLE_VALUE_OPAQUE;
            },
        .open = [](void* self, std::uint32_t kind) { ElementHasher::from(self).add(kind, 0); },
        .more = [](void* self) -> int { return ElementHasher::from(self).parts < 1000 ? 1 : 0; },
        .close = [](void* self) { ElementHasher::from(self).add(0, 0); },
    };
    pool.show(pool.self, index, &writer);
    if (hasher.maker != 0 && hasher.parts == 1) {
        choice.low = hasher.maker;
        choice.flags = Choice::ByMaker;
    } else if (!hasher.opaque) {
        choice.low = hasher.hash;
        choice.flags = Choice::ByHash;
    }
    return choice;
}

} // namespace whittle::engine
