#pragma once

#include "storage.hpp"

#include <compare>

namespace whittle {

namespace detail {
struct RefAccess;
} // namespace detail

/// The result of an earlier step, as the model sees it: it can be stored, compared and passed on, but not opened.
/// References order as the steps that made them ran. `exec` receives the real value.
template <class T>
class Ref {
public:
    Ref() = default;

    friend bool operator==(Ref left, Ref right) { return left.order() == right.order(); }
    friend std::strong_ordering operator<=>(Ref left, Ref right) { return left.order() <=> right.order(); }

    // These exist only to give a clear compile error when they are used.
    T& operator*() const { return open(); }
    T* operator->() const { return &open(); }
    T& get() const { return open(); }
    T& value() const { return open(); }
    operator T&() const { return open(); }

private:
    friend struct detail::RefAccess;

    T& open() const
    {
        static_assert(detail::never<T>, "Whittle: model code cannot look inside a Ref; pass it to a command as an "
                                        "argument, and exec receives the real value.");
        __builtin_unreachable();
    }

    std::uint64_t order() const { return std::uint64_t{position_} << 32U | part_; }

    std::uint32_t id_ = 0;
    std::uint32_t position_ = UINT32_MAX;
    /// Which element of the result this stands for, counted from 1. It is 0 for the whole result.
    std::uint32_t part_ = 0;
};

struct detail::RefAccess {
    template <class T>
    static Ref<T> to(const WhittleStep& step, std::uint32_t part = 0)
    {
        Ref<T> ref;
        ref.id_ = step.id;
        ref.position_ = step.position;
        ref.part_ = part;
        return ref;
    }
    template <class T>
    static std::uint32_t id(Ref<T> ref)
    {
        return ref.id_;
    }
    template <class T>
    static std::uint32_t position(Ref<T> ref)
    {
        return ref.position_;
    }
    template <class T>
    static std::uint32_t part(Ref<T> ref)
    {
        return ref.part_;
    }
};

namespace detail {

template <class T>
inline constexpr bool isRef = false;
template <class T>
inline constexpr bool isRef<Ref<T>> = true;

} // namespace detail

} // namespace whittle

template <class T>
struct std::hash<whittle::Ref<T>> { // NOLINT(bugprone-std-namespace-modification): Ref is our own type
    std::size_t operator()(whittle::Ref<T> ref) const { return whittle::detail::RefAccess::position(ref); }
};
