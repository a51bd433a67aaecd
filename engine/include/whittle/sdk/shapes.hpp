// Recognises the kinds of type that the SDK can take apart, by what they support.
#pragma once

#include "requirements.hpp"

#include <iterator>
#include <ostream>
#include <tuple>

namespace whittle::detail {

template <class T>
concept MapLike = requires
{
    typename T::mapped_type;
};
template <class T>
concept SetLike = requires
{
    typename T::key_type;
};
template <class T>
concept Iterable = requires(const T& value)
{
    std::begin(value) != std::end(value);
};
template <class T>
concept Streamable = requires(std::ostream& stream, const T& value)
{
    stream << value;
};
template <class T>
concept TupleLike = requires
{
    std::tuple_size<T>::value;
};
template <class T>
concept OptionalLike = requires(const T& value)
{
    value.has_value(), *value;
};
template <class T>
concept SmartPointer = requires(const T& value)
{
    sizeof(typename T::element_type), value.get(), *value;
};
/// A smart pointer to a type that cannot be shown, such as the opaque handle of a C library.
template <class T>
concept HoldsPointer = requires(const T& value)
{
    static_cast<const typename T::element_type*>(value.get());
};
template <class T>
concept VariantLike = requires(const T& value)
{
    value.valueless_by_exception();
};
template <class T>
concept Adaptor = requires
{
    typename T::container_type;
}
&&!Iterable<T> && !std::is_final_v<T>;
template <class T>
concept Atomic = requires(const T& value)
{
    value.is_lock_free(), value.load();
};
template <class T>
concept Lockable = requires(T& mutex)
{
    mutex.lock(), mutex.try_lock(), mutex.unlock();
};
template <class T>
concept ShowsItself = requires(const T& value)
{
    whittleShow(value);
};

} // namespace whittle::detail
