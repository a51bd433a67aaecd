#pragma once

#include "execute/descriptor.hpp"

#include <optional>
#include <string>

namespace whittle::engine {

/// One end of the socket pair between the engine and a worker. It sends and receives whole messages.
/// Either block in `receive`, or poll `descriptor()` and then call `fill` and `take`.
class Channel {
public:
    enum class Wait : std::uint8_t { No, Yes };

    Channel() = default;
    explicit Channel(Descriptor socket) : socket_(std::move(socket)) {}

    /// Returns false if the other end is gone.
    bool send(std::string_view message);
    /// Buffers what has arrived. Returns false if the other end is gone, or has sent bytes that are not a message.
    bool fill(Wait wait);
    /// Returns the next complete message in the buffer, if there is one.
    std::optional<std::string> take();
    /// Waits for a message. Returns nothing if the other end is gone.
    std::optional<std::string> receive();

    int descriptor() const { return socket_.get(); }

private:
    Descriptor socket_;
    std::string received_;
};

} // namespace whittle::engine
