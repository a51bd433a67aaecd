// Turns any C++ value into a tree for the host.
#pragma once

#include "aggregate.hpp"
#include "ref.hpp"
#include "shapes.hpp"

#include <bit>
#include <optional>
#include <sstream>
#include <tuple>

namespace whittle {

namespace detail {

template <class... Parts>
struct NamedFields {
    std::tuple<Parts...> parts;
};

/// Debug information leads from the address of this function to the type T.
/// Its result differs for each T, so that no optimiser merges two of them.
template <class T>
const char* typeAnchor(const T*)
{
    return __PRETTY_FUNCTION__;
}

template <class T>
WhittleObject objectOf(const T& value, std::string_view name = {})
{
    return {.size = sizeof(WhittleObject),
            .address = const_cast<const void*>(static_cast<const volatile void*>(__builtin_addressof(value))),
            .byteCount = sizeof(T), // NOLINT(bugprone-sizeof-expression): the object may be a pointer
            .anchor = reinterpret_cast<void (*)()>(&typeAnchor<T>),
            .typeName = abiText(name)};
}

/// Writes a C++ value to a WhittleWriter. `write` uses the first way of showing that the type supports.
class Writer {
public:
    /// `reader` is a host that can read objects from debug information. It is given only for a state.
    explicit Writer(const WhittleWriter& out, const WhittleHost* reader = nullptr) : out_(out), reader_(reader) {}

    template <class T>
    void write(const T& value) const
    {
        if constexpr (ShowsItself<T>)
            write(whittleShow(value));
        else if constexpr (isRef<T>)
            writeRef(RefAccess::id(value), RefAccess::part(value));
        else if constexpr (std::is_arithmetic_v<T>)
            writeNumber(value);
        else if constexpr (std::is_enum_v<T>)
            writeEnum(value);
        else if constexpr (std::is_pointer_v<T> || std::is_null_pointer_v<T>)
            writePointer(value);
        else if constexpr (std::is_convertible_v<const T&, std::string_view>)
            text(WHITTLE_VALUE_STRING, value);
        else if constexpr (OptionalLike<T> || SmartPointer<T>)
            value ? write(*value) : scalar(WHITTLE_VALUE_NULL, 0);
        else if constexpr (HoldsPointer<T>)
            writeUnfollowed(value, value.get() == nullptr);
        else if constexpr (VariantLike<T>)
            visit([this](const auto& held) { this->write(held); }, value);
        else if constexpr (Atomic<T>)
            write(value.load());
        else if constexpr (Streamable<T> && !std::is_array_v<T>)
            writeStreamed(value);
        else if constexpr (Iterable<T>)
            writeElements(value);
        else if constexpr (TupleLike<T>)
            writeTuple(value, std::make_index_sequence<std::tuple_size<T>::value>{});
        else if constexpr (Adaptor<T>)
            write(Inside<T>::of(value));
        else if constexpr (PlainStruct<T>)
            writeStruct(value, std::make_index_sequence<fieldCountOf<T>()>{});
        else
            writeObject(value);
    }

    /// Leaves the value to the host, which reads its members from debug information.
    template <class T>
    void writeObject(const T& value) const
    {
        const std::string name = typeName<T>();
        const WhittleObject object = objectOf(value, name);
        if (reader_)
            reader_->showObject(reader_->self, &object);
        else
            text(WHITTLE_VALUE_OPAQUE, name + " cannot be shown: give it an operator<< or a whittleShow");
    }

    template <class... Parts>
    void write(const NamedFields<Parts...>& record) const
    {
        open(WHITTLE_VALUE_RECORD);
        std::apply([this](const auto&... parts) { this->writeFields(parts...); }, record.parts);
        close();
    }

    void write(std::nullopt_t) const { scalar(WHITTLE_VALUE_NULL, 0); }

    void text(std::uint32_t kind, std::string_view bytes) const { out_.text(out_.self, kind, abiText(bytes)); }
    void open(std::uint32_t kind) const { out_.open(out_.self, kind); }
    void close() const { out_.close(out_.self); }

private:
    /// Reaches the protected container of a std::stack or std::queue.
    template <class T>
    struct Inside : T {
        static const auto& of(const T& adaptor) { return adaptor.*&Inside::c; }
    };

    void scalar(std::uint32_t kind, std::uint64_t bits) const { out_.scalar(out_.self, kind, bits); }
    bool more() const { return out_.more(out_.self) != 0; }

    /// A reference to an element of a result shows as the result and the element's index.
    void writeRef(std::uint32_t id, std::uint32_t part) const
    {
        if (part == 0)
            return scalar(WHITTLE_VALUE_REF, id);
        open(WHITTLE_VALUE_TUPLE);
        scalar(WHITTLE_VALUE_REF, id);
        scalar(WHITTLE_VALUE_UNSIGNED, part - 1);
        close();
    }

    template <class T>
    void writeNumber(T value) const
    {
        if constexpr (std::is_same_v<T, bool>)
            scalar(WHITTLE_VALUE_BOOL, value ? 1 : 0);
        else if constexpr (std::is_same_v<T, char>)
            text(WHITTLE_VALUE_STRING, std::string_view(&value, 1));
        else if constexpr (std::is_floating_point_v<T>)
            scalar(WHITTLE_VALUE_REAL, std::bit_cast<std::uint64_t>(static_cast<double>(value)));
        else
            scalar(std::is_signed_v<T> ? WHITTLE_VALUE_SIGNED : WHITTLE_VALUE_UNSIGNED,
                   static_cast<std::uint64_t>(+value));
    }

    template <class T>
    void writeEnum(T value) const
    {
        const auto number = static_cast<std::underlying_type_t<T>>(value);
        if constexpr (Streamable<T> && !std::is_convertible_v<T, int>)
            return writeStreamed(value);
        else if constexpr (FixedEnum<T>)
            if (const auto index = static_cast<std::size_t>(+number);
                index < enumeratorNames<T>.size() && !enumeratorNames<T>[index].empty())
                return text(WHITTLE_VALUE_SYMBOL, enumeratorNames<T>[index]);
        writeNumber(+number);
    }

    template <class T>
    void writePointer(const T& pointer) const
    {
        if constexpr (std::is_same_v<T, const char*>)
            if (pointer != nullptr)
                return text(WHITTLE_VALUE_STRING, pointer);
        writeUnfollowed(pointer, pointer == nullptr);
    }

    /// A pointer may dangle, so only the host follows it, from outside. Its address differs from one replay to the
    /// next, and is not shown.
    template <class T>
    void writeUnfollowed(const T& pointer, bool isNull) const
    {
        if (isNull)
            scalar(WHITTLE_VALUE_NULL, 0);
        else if (reader_)
            writeObject(pointer);
        else
            text(WHITTLE_VALUE_OPAQUE, "pointer");
    }

    template <class T>
    void writeStreamed(const T& value) const
    {
        std::ostringstream stream;
        stream << value;
        text(WHITTLE_VALUE_SYMBOL, stream.str());
    }

    template <class T>
    void writeElements(const T& container) const
    {
        if constexpr (MapLike<T>)
            open(WHITTLE_VALUE_MAP);
        else
            open(SetLike<T> ? WHITTLE_VALUE_SET : WHITTLE_VALUE_LIST);
        for (auto at = std::begin(container); at != std::end(container) && more(); ++at) {
            // Qt's maps are tried first. Their iterators point at the value alone, which may itself be a pair.
            if constexpr (MapLike<T> && requires { at.key(); }) {
                write(at.key());
                write(at.value());
            } else if constexpr (MapLike<T>) {
                write(at->first);
                write(at->second);
            } else {
                write(*at);
            }
        }
        close();
    }

    template <class T, std::size_t... Index>
    void writeTuple([[maybe_unused]] const T& tuple, std::index_sequence<Index...>) const
    {
        using std::get;
        open(WHITTLE_VALUE_TUPLE);
        [[maybe_unused]] const auto writeIfRoom = [this](const auto& element) {
            if (!more())
                return false;
            this->write(element);
            return true;
        };
        static_cast<void>((writeIfRoom(get<Index>(tuple)) && ...));
        close();
    }

    template <class T, std::size_t... Index>
    void writeStruct(const T& value, std::index_sequence<Index...>) const
    {
        static constexpr std::array<std::string_view, sizeof...(Index) + 1> names{fieldName<T, Index>()...};
        // In a replay file, a record whose only field is "position" means a pick by its position.
        constexpr bool named = (!names[Index].empty() && ...) && (sizeof...(Index) != 1 || names[0] != "position");
        if (const WhittleObject object = objectOf(value); reader_ && reader_->enterObject(reader_->self, &object) != 0)
            return;
        open(named ? WHITTLE_VALUE_RECORD : WHITTLE_VALUE_TUPLE);
        detail::visitFields(value, [this](const auto&... field) {
            static_cast<void>(this);
            static_cast<void>((this->writeField(named ? names[Index] : std::string_view(), field) && ...));
        });
        close();
    }

    /// Returns false if the writer is full.
    template <class T>
    bool writeField(std::string_view name, const T& field) const
    {
        if constexpr (Lockable<T> && !ShowsItself<T>) {
            return true;
        } else {
            if (!more())
                return false;
            if (!name.empty())
                text(WHITTLE_VALUE_NAME, name);
            // Nothing says that a field's characters end in a NUL, or that its pointer is still valid.
            if constexpr (std::is_array_v<T> && std::is_convertible_v<const T&, std::string_view>)
                text(WHITTLE_VALUE_STRING,
                     std::string_view(field, sizeof field).substr(0, std::string_view(field, sizeof field).find('\0')));
            else if constexpr (std::is_same_v<std::remove_cv_t<T>, const char*>)
                writeUnfollowed(field, field == nullptr);
            else
                write(field);
            return true;
        }
    }

    void writeFields() const {}

    template <class T, class... Rest>
    void writeFields(std::string_view name, const T& value, const Rest&... rest) const
    {
        if (!more())
            return;
        text(WHITTLE_VALUE_NAME, name);
        write(value);
        writeFields(rest...);
    }

    const WhittleWriter& out_;
    const WhittleHost* reader_;
};

} // namespace detail

/// Makes a record of named values for `showModel`, `showSut` or `whittleShow`:
/// `fields("size", cache.size(), "keys", cache.keys())`.
template <class... Parts>
auto fields(Parts&&... namesAndValues)
{
    static_assert(sizeof...(Parts) % 2 == 0, "Whittle: fields takes a name and a value for each field.");
    return detail::NamedFields<Parts...>{{std::forward<Parts>(namesAndValues)...}};
}

} // namespace whittle
