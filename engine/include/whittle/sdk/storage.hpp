// Type erasure for the SDK. It is smaller than std::function and std::any, which keeps plugins quick to compile,
// and it holds types that can be neither copied nor moved.
#pragma once

#include "../abi.h"
#include "requirements.hpp"

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <type_traits>
#include <utility>

namespace whittle::detail {

/// Always false, for a static_assert that must fire only when its template is instantiated.
template <class...>
inline constexpr bool never = false;

template <class...>
struct Types {
};

inline WhittleText abiText(std::string_view text)
{
    return {text.data(), text.size()};
}

/// A place in the source. As a last parameter `Here here = {}`, it captures the caller's file and line.
struct Here {
    Here(const char* inFile = __builtin_FILE(), unsigned atLine = __builtin_LINE()) : file(inFile), line(atLine) {}
    WhittlePlace place() const { return {abiText(file), line}; }

    const char* file;
    unsigned line;
};

/// Runs `body` and drops what it throws. This is for a function of the C interface that has no way to fail.
template <class Body>
void ignoringExceptions(Body&& body) noexcept
{
    try {
        body();
    } catch (...) { // NOLINT(bugprone-empty-catch): there is nowhere to report it
    }
}

/// A move-only replacement for std::function.
template <class Signature>
class Callback;

template <class R, class... Parameters>
class Callback<R(Parameters...)> {
public:
    template <class F>
    void set(F function)
    {
        held_ = Held(new F(std::move(function)), [](void* held) { delete static_cast<F*>(held); });
        call_ = [](void* held, Parameters... values) -> R { return (*static_cast<F*>(held))(values...); };
    }

    explicit operator bool() const { return call_ != nullptr; }
    R operator()(Parameters... values) const { return call_(held_.get(), values...); }

private:
    using Held = std::unique_ptr<void, void (*)(void*)>;

    Held held_{nullptr, nullptr};
    R (*call_)(void*, Parameters...) = nullptr;
};

/// Holds one value of any type. Its memory is reused, so that a step allocates nothing.
class Slot {
public:
    Slot() = default;
    Slot(Slot&& other) noexcept { swap(other); }
    Slot& operator=(Slot&&) = delete;
    ~Slot()
    {
        ignoringExceptions([this] { clear(); });
        ::operator delete (memory_, std::align_val_t{alignment_});
    }

    /// Replaces the value with what `make` returns, with no copy or move.
    template <class T, class Make>
    T& fill(Make&& make)
    {
        clear();
        if (size_ < sizeof(T) || alignment_ < alignof(T))
            grow(sizeof(T), alignof(T));
        T* made = ::new (memory_) T(make());
        full_ = true;
        if constexpr (!std::is_trivially_destructible_v<T>)
            destroy_ = [](void* value) { static_cast<T*>(value)->~T(); };
        return *made;
    }

    /// Destroys the value. An exception from its destructor reaches the caller.
    void clear()
    {
        full_ = false;
        if (const auto destroy = destroy_) {
            destroy_ = nullptr;
            destroy(memory_);
        }
    }

    void swap(Slot& other) noexcept
    {
        std::swap(memory_, other.memory_);
        std::swap(size_, other.size_);
        std::swap(alignment_, other.alignment_);
        std::swap(destroy_, other.destroy_);
        std::swap(full_, other.full_);
    }

    template <class T>
    T& as() const
    {
        return *std::launder(static_cast<T*>(memory_));
    }

    bool full() const { return full_; }
    /// Returns whether `address` lies inside this slot's value.
    bool holds(const void* address) const
    {
        return full_ && reinterpret_cast<std::uintptr_t>(address) - reinterpret_cast<std::uintptr_t>(memory_) < size_;
    }

private:
    void grow(std::size_t size, std::size_t alignment)
    {
        alignment = alignment < alignment_ ? alignment_ : alignment;
        void* memory = ::operator new (size, std::align_val_t{alignment});
        ::operator delete (memory_, std::align_val_t{alignment_});
        memory_ = memory;
        size_ = size;
        alignment_ = alignment;
    }

    void* memory_ = nullptr;
    std::size_t size_ = 0;
    std::size_t alignment_ = alignof(std::max_align_t);
    void (*destroy_)(void*) = nullptr;
    bool full_ = false;
};

} // namespace whittle::detail
