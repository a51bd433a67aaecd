// The functions that code compiled for ThreadSanitizer calls at each access to memory. They take the place of its
// runtime. Every atomic operation is done with sequential consistency.
#include "hooks/thread_hooks.hpp"

#include <type_traits>

namespace whittle::hooks {
namespace {

using Atomic8 = std::uint8_t;
using Atomic16 = std::uint16_t;
using Atomic32 = std::uint32_t;
using Atomic64 = std::uint64_t;
using Atomic128 = unsigned __int128;

/// Calls `access` with the value, and returns that value. What `access` returns is stored, if it differs.
template <class Number, class Access>
Number modify(volatile Number* address, Access access, Number& stored)
{
    if constexpr (std::is_same_v<Number, Atomic128>) {
        // Without libatomic there is no portable instruction for this width.
        static constinit char lock = 0;
        while (__atomic_test_and_set(&lock, __ATOMIC_ACQUIRE)) {
        }
        const Number old = *address;
        stored = access(old);
        if (stored != old)
            *address = stored;
        __atomic_clear(&lock, __ATOMIC_RELEASE);
        return old;
    } else {
        Number old = __atomic_load_n(address, __ATOMIC_SEQ_CST);
        do
            stored = access(old);
        while (stored != old &&
               !__atomic_compare_exchange_n(address, &old, stored, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST));
        return old;
    }
}

template <class Number, class Access>
[[gnu::always_inline]] inline Number atomically(Op op, const volatile Number* address, std::uintptr_t caller,
                                                Access access)
{
    const bool scheduled = before(op, address, caller, sizeof(Number));
    Number stored = 0;
    const Number old = modify(const_cast<volatile Number*>(address), access, stored);
    if (scheduled)
        scheduler()->after(op, const_cast<const Number*>(address), static_cast<std::uint64_t>(stored), stored != old);
    return old;
}

} // namespace
} // namespace whittle::hooks

using namespace whittle::hooks;

// NOLINTBEGIN(readability-identifier-naming, bugprone-macro-parentheses): the compilers' names

#define WHITTLE_ACCESS_HOOKS(prefix, size)                                                                             \
    void __tsan_##prefix##read##size(void* address)                                                                    \
    {                                                                                                                  \
        before(Op::Read, address, WHITTLE_CALLER, size);                                                               \
    }                                                                                                                  \
    void __tsan_##prefix##write##size(void* address)                                                                   \
    {                                                                                                                  \
        before(Op::Write, address, WHITTLE_CALLER, size);                                                              \
    }

#define WHITTLE_UPDATE_HOOK(bits, name, result)                                                                        \
    Atomic##bits __tsan_atomic##bits##_##name(volatile Atomic##bits* address, Atomic##bits operand, int)               \
    {                                                                                                                  \
        return atomically(Op::AtomicUpdate, address, WHITTLE_CALLER,                                                   \
                          [=]([[maybe_unused]] Atomic##bits old) { return static_cast<Atomic##bits>(result); });       \
    }

#define WHITTLE_EXCHANGE_HOOK(bits, name)                                                                              \
    int __tsan_atomic##bits##_compare_exchange_##name(volatile Atomic##bits* address, Atomic##bits* expected,          \
                                                      Atomic##bits desired, int, int)                                  \
    {                                                                                                                  \
        const Atomic##bits wanted = *expected;                                                                         \
        const Atomic##bits found = atomically(Op::AtomicUpdate, address, WHITTLE_CALLER,                               \
                                              [=](Atomic##bits old) { return old == wanted ? desired : old; });        \
        if (found != wanted)                                                                                           \
            *expected = found;                                                                                         \
        return found == wanted ? 1 : 0;                                                                                \
    }

#define WHITTLE_ATOMIC_HOOKS(bits)                                                                                     \
    Atomic##bits __tsan_atomic##bits##_load(const volatile Atomic##bits* address, int)                                 \
    {                                                                                                                  \
        return atomically(Op::AtomicRead, address, WHITTLE_CALLER, [](Atomic##bits old) { return old; });              \
    }                                                                                                                  \
    void __tsan_atomic##bits##_store(volatile Atomic##bits* address, Atomic##bits value, int)                          \
    {                                                                                                                  \
        atomically(Op::AtomicWrite, address, WHITTLE_CALLER, [=](Atomic##bits) { return value; });                     \
    }                                                                                                                  \
    Atomic##bits __tsan_atomic##bits##_compare_exchange_val(volatile Atomic##bits* address, Atomic##bits wanted,       \
                                                            Atomic##bits desired, int, int)                            \
    {                                                                                                                  \
        return atomically(Op::AtomicUpdate, address, WHITTLE_CALLER,                                                   \
                          [=](Atomic##bits old) { return old == wanted ? desired : old; });                            \
    }                                                                                                                  \
    WHITTLE_EXCHANGE_HOOK(bits, strong)                                                                                \
    WHITTLE_EXCHANGE_HOOK(bits, weak)                                                                                  \
    WHITTLE_UPDATE_HOOK(bits, exchange, operand)                                                                       \
    WHITTLE_UPDATE_HOOK(bits, fetch_add, old + operand)                                                                \
    WHITTLE_UPDATE_HOOK(bits, fetch_sub, old - operand)                                                                \
    WHITTLE_UPDATE_HOOK(bits, fetch_and, old& operand)                                                                 \
    WHITTLE_UPDATE_HOOK(bits, fetch_or, old | operand)                                                                 \
    WHITTLE_UPDATE_HOOK(bits, fetch_xor, old ^ operand)                                                                \
    WHITTLE_UPDATE_HOOK(bits, fetch_nand, ~(old & operand))

extern "C" {

constinit ThreadTable whittleThreadTable{.size = sizeof(ThreadTable), .handlers = nullptr};

WHITTLE_ACCESS_HOOKS(, 1)
WHITTLE_ACCESS_HOOKS(, 2)
WHITTLE_ACCESS_HOOKS(, 4)
WHITTLE_ACCESS_HOOKS(, 8)
WHITTLE_ACCESS_HOOKS(, 16)
WHITTLE_ACCESS_HOOKS(unaligned_, 2)
WHITTLE_ACCESS_HOOKS(unaligned_, 4)
WHITTLE_ACCESS_HOOKS(unaligned_, 8)
WHITTLE_ACCESS_HOOKS(unaligned_, 16)

WHITTLE_ATOMIC_HOOKS(8)
WHITTLE_ATOMIC_HOOKS(16)
WHITTLE_ATOMIC_HOOKS(32)
WHITTLE_ATOMIC_HOOKS(64)
WHITTLE_ATOMIC_HOOKS(128)

void __tsan_read_range(void* address, std::size_t size)
{
    before(Op::Read, address, WHITTLE_CALLER, size);
}
void __tsan_write_range(void* address, std::size_t size)
{
    before(Op::Write, address, WHITTLE_CALLER, size);
}
void __tsan_vptr_read(void** address)
{
    before(Op::Read, static_cast<const void*>(address), WHITTLE_CALLER, sizeof(void*));
}
void __tsan_vptr_update(void** address, void*)
{
    before(Op::Write, static_cast<const void*>(address), WHITTLE_CALLER, sizeof(void*));
}
void __tsan_atomic_thread_fence(int)
{
    __atomic_thread_fence(__ATOMIC_SEQ_CST);
}

// The scheduler has no use for the rest. Libraries call some of them when they see that they are built for the
// sanitizer.
void __tsan_init() {}
void __tsan_atomic_signal_fence(int) {}
void __tsan_func_entry(void*) {}
void __tsan_func_exit() {}
void __tsan_acquire(void*) {}
void __tsan_release(void*) {}
void __tsan_mutex_create(void*, unsigned) {}
void __tsan_mutex_destroy(void*, unsigned) {}
void __tsan_mutex_pre_lock(void*, unsigned) {}
void __tsan_mutex_post_lock(void*, unsigned, int) {}
int __tsan_mutex_pre_unlock(void*, unsigned)
{
    return 0;
}
void __tsan_mutex_post_unlock(void*, unsigned) {}
void __tsan_mutex_pre_signal(void*, unsigned) {}
void __tsan_mutex_post_signal(void*, unsigned) {}
void __tsan_mutex_pre_divert(void*, unsigned) {}
void __tsan_mutex_post_divert(void*, unsigned) {}

} // extern "C"
// NOLINTEND(readability-identifier-naming, bugprone-macro-parentheses)

WHITTLE_HOOK_NOTE(2, whittleThreadTable);
