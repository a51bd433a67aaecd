#include "worker/messages.hpp"

#include "core/error.hpp"

#include <cstring>
#include <tuple>

namespace whittle::engine {

namespace {

template <class T, class Base>
concept Is = std::is_same_v<std::remove_const_t<T>, Base>;

// Structured bindings name every member, so adding one to a struct without adding it here does not compile.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define WHITTLE_MEMBERS(Type, ...)                                                                                     \
    auto members(Is<Type> auto& value)                                                                                 \
    {                                                                                                                  \
        auto& [__VA_ARGS__] = value;                                                                                   \
        return std::tie(__VA_ARGS__);                                                                                  \
    }
// NOLINTEND(bugprone-macro-parentheses)

WHITTLE_MEMBERS(Field, a, b)
WHITTLE_MEMBERS(Step, a, b, c, d, e)
WHITTLE_MEMBERS(Case, a, b, c, d, e)
WHITTLE_MEMBERS(TapeStep, a, b, c, d, e)
WHITTLE_MEMBERS(Tape, a, b, c, d, e)
WHITTLE_MEMBERS(Place, a, b)
WHITTLE_MEMBERS(StackFrame, a, b, c, d)
WHITTLE_MEMBERS(Origin, a, b, c, d, e, f, g, h)
WHITTLE_MEMBERS(Violation, a, b, c, d, e, f, g, h, i, j, k, l)
WHITTLE_MEMBERS(Execution, a, b, c, d, e, f, g, h)
WHITTLE_MEMBERS(Check, a, b)
WHITTLE_MEMBERS(Frame, a, b, c, d, e, f, g, h, i, j, k, l, m, n)
WHITTLE_MEMBERS(Refusal, a, b, c)
WHITTLE_MEMBERS(Linearization, a, b, c, d)
WHITTLE_MEMBERS(Bin, a, b)
WHITTLE_MEMBERS(CommandStatistics, a, b, c, d, e, f, g, h, i)
WHITTLE_MEMBERS(RunStatistics, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r)
WHITTLE_MEMBERS(CommandInfo, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p)
WHITTLE_MEMBERS(InvariantInfo, a, b)
WHITTLE_MEMBERS(LabelInfo, a, b, c)
WHITTLE_MEMBERS(TestInfo, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z, A)
WHITTLE_MEMBERS(SearchParameters, a, b, c, d, e, f, g, h, i, j)
WHITTLE_MEMBERS(SearchRequest, a, b, c, d, e, f, g, h, i, j, k)
WHITTLE_MEMBERS(SearchReply, a, b, c)
WHITTLE_MEMBERS(ReplayRequest, a, b, c, d, e, f)
WHITTLE_MEMBERS(TraceRequest, a, b, c, d, e)
WHITTLE_MEMBERS(TraceEvent, a, b, c, d)
WHITTLE_MEMBERS(ShownObject, a, b, c, d)
WHITTLE_MEMBERS(ObjectQuery, a, b, c, d, e, f, g)
WHITTLE_MEMBERS(TraceReply, a, b, c, d)
WHITTLE_MEMBERS(InstrumentedModule, a, b)
WHITTLE_MEMBERS(LinesRun, a, b)
WHITTLE_MEMBERS(KeptCase, a, b, c, d, e)
WHITTLE_MEMBERS(Corpus, a)
WHITTLE_MEMBERS(FailedCall, a, b, c)
WHITTLE_MEMBERS(FaultSite, a, b, c, d)
WHITTLE_MEMBERS(ErrorReply, a)
WHITTLE_MEMBERS(CatalogReply, a)

#undef WHITTLE_MEMBERS

template <class T>
concept Plain = std::is_trivially_copyable_v<T>;

class Encoder {
public:
    template <class T>
    void put(const T& value)
    {
        if constexpr (Plain<T>)
            bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
        else
            std::apply([this](const auto&... member) { (this->put(member), ...); }, members(value));
    }

    template <class T>
    void putAll(std::span<const T> items)
    {
        put(items.size());
        if constexpr (Plain<T>)
            bytes.append(reinterpret_cast<const char*>(items.data()), items.size_bytes());
        else
            for (const T& item : items)
                put(item);
    }

    void put(const std::string& text) { putAll<char>(text); }

    template <class T>
    void put(const std::vector<T>& items)
    {
        putAll<T>(items);
    }

    template <class Key, class Mapped>
    void put(const std::map<Key, Mapped>& items)
    {
        put(items.size());
        for (const auto& [key, mapped] : items) {
            put(key);
            put(mapped);
        }
    }

    template <class T>
    void put(const std::optional<T>& value)
    {
        put(value.has_value());
        if (value)
            put(*value);
    }

    template <class... T>
    void put(const std::variant<T...>& value)
    {
        put(value.index());
        std::visit([this](const auto& held) { this->put(held); }, value);
    }

    void put(const std::shared_ptr<const KeptCase>& kept) { put(*kept); }

    void put(const Value& value)
    {
        put(value.kind());
        put(value.extent());
        if (value.isTextual()) {
            put(value.text());
        } else if (value.isContainer()) {
            putAll(value.items());
            putAll(value.names());
        } else if (value.kind() == Value::Kind::Real) {
            put(value.asReal());
        } else {
            put(value.asInteger());
        }
    }

    std::string bytes;
};

class Decoder {
public:
    explicit Decoder(std::string_view bytes) : rest_(bytes) {}

    template <class T>
    T read()
    {
        T value{};
        get(value);
        return value;
    }

private:
    static void require(bool holds)
    {
        if (!holds)
            throw Error("a message from the worker is damaged");
    }

    void copyTo(void* target, std::size_t size)
    {
        require(size <= rest_.size());
        if (size > 0)
            std::memcpy(target, rest_.data(), size);
        rest_.remove_prefix(size);
    }

    /// Reads a number of items. Each takes at least a byte, which bounds what a damaged count can allocate.
    std::size_t count()
    {
        const auto items = read<std::size_t>();
        require(items <= rest_.size());
        return items;
    }

    template <class T>
    void get(T& value)
    {
        if constexpr (Plain<T>)
            copyTo(&value, sizeof value);
        else
            std::apply([this](auto&... member) { (this->get(member), ...); }, members(value));
    }

    void get(bool& value) { value = read<std::uint8_t>() != 0; }

    void get(std::string& text)
    {
        text.resize(count());
        copyTo(text.data(), text.size());
    }

    template <class T>
    void get(std::vector<T>& items)
    {
        items.resize(count());
        if constexpr (Plain<T>)
            copyTo(items.data(), items.size() * sizeof(T));
        else
            for (T& item : items)
                get(item);
    }

    template <class Key, class Mapped>
    void get(std::map<Key, Mapped>& items)
    {
        for (std::size_t left = count(); left > 0; --left)
            get(items[read<Key>()]);
    }

    template <class T>
    void get(std::optional<T>& value)
    {
        if (read<bool>())
            get(value.emplace());
    }

    template <class... T>
    void get(std::variant<T...>& value)
    {
        const auto index = read<std::size_t>();
        require(index < sizeof...(T));
        std::size_t alternative = 0;
        const auto getIfChosen = [&]<class Alternative>(std::type_identity<Alternative>) {
            if (alternative == index)
                this->get(value.template emplace<Alternative>());
            ++alternative;
        };
        (getIfChosen(std::type_identity<T>{}), ...);
    }

    void get(std::shared_ptr<const KeptCase>& kept) { kept = std::make_shared<const KeptCase>(read<KeptCase>()); }

    void get(Value& value)
    {
        using Kind = Value::Kind;
        const auto kind = read<Kind>();
        const auto extent = read<Value::Extent>();
        ++depth_;
        require(kind <= Kind::Record && depth_ < limits::fileNesting * 4);
        if (kind >= Kind::List) {
            value = readContainer(kind, extent);
        } else if (kind >= Kind::String) {
            value = Value::textual(kind, read<std::string>(), extent);
        } else if (kind == Kind::Real) {
            value = Value::real(read<double>());
        } else {
            const auto number = read<Wide>();
            if (kind == Kind::Integer)
                value = Value::integer(number);
            else if (kind == Kind::Bool)
                value = Value::boolean(number != 0);
            else if (kind == Kind::Ref)
                value = Value::ref(static_cast<StepId>(number));
            else
                value = Value();
        }
        --depth_;
    }

    Value readContainer(Value::Kind kind, Value::Extent extent)
    {
        auto items = read<std::vector<Value>>();
        auto names = read<std::vector<std::string>>();
        if (kind != Value::Kind::Record)
            return Value::container(kind, std::move(items), extent);
        require(names.size() == items.size());
        Fields fields;
        for (std::size_t i = 0; i < items.size(); ++i)
            fields.push_back({std::move(names[i]), std::move(items[i])});
        return Value::record(std::move(fields), extent);
    }

    std::string_view rest_;
    std::size_t depth_ = 0;
};

template <class Message>
std::string encoded(const Message& message)
{
    Encoder encoder;
    encoder.put(message);
    return std::move(encoder.bytes);
}

} // namespace

std::string encode(const Request& request)
{
    return encoded(request);
}

std::string encode(const Reply& reply)
{
    return encoded(reply);
}

Request decodeRequest(std::string_view bytes)
{
    return Decoder(bytes).read<Request>();
}

Reply decodeReply(std::string_view bytes)
{
    return Decoder(bytes).read<Reply>();
}

} // namespace whittle::engine
