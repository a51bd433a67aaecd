#pragma once

#include <stdexcept>

namespace whittle::engine {

/// Thrown when a call or its input is wrong.
/// The message is for the user: it names the file, the place and the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

} // namespace whittle::engine
