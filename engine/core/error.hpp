#pragma once

#include <stdexcept>

namespace whittle::engine {

/// A call or its input was wrong. The message is for the user: it names the file, the place and the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

} // namespace whittle::engine
