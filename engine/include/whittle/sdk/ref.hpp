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

    friend bool operator==(Ref left, Ref right) { return left.position_ == right.position_; }
    friend std::strong_ordering operator<=>(Ref left, Ref right) { return left.position_ <=> right.position_; }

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

    std::uint32_t id_ = 0;
    std::uint32_t position_ = UINT32_MAX;
};

struct detail::RefAccess {
    template <class T>
    static Ref<T> to(const WhittleStep& step)
    {
        Ref<T> ref;
        ref.id_ = step.id;
        ref.position_ = step.position;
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
