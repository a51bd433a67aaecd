#pragma once

#include "execute/descriptor.hpp"

#include <optional>
#include <string>

namespace whittle::engine {

/// Whole messages over one end of a socket pair.
class Channel {
public:
    enum class Wait : std::uint8_t { No, Yes };

    Channel() = default;
    explicit Channel(Descriptor socket) : socket_(std::move(socket)) {}

    /// False when the other end is gone.
    bool send(std::string_view message);
    /// Reads what has arrived. False when the other end is gone, or has sent something that is no message.
    bool fill(Wait wait);
    /// The next message that has arrived whole.
    std::optional<std::string> take();
    /// Waits for a message; empty when the other end is gone.
    std::optional<std::string> receive();

    int descriptor() const { return socket_.get(); }

private:
    Descriptor socket_;
    std::string received_;
};

} // namespace whittle::engine
