#include "worker/channel.hpp"

#include <array>
#include <cstring>
#include <sys/socket.h>

namespace whittle::engine {

namespace {

/// Precedes each message.
/// `magic` tells a message from stray bytes that a SUT wrote to the wrong descriptor, and from another version's.
struct Header {
    std::uint64_t magic = 0x0100'6c74'7469'6857;
    std::uint64_t size = 0;
};

std::optional<Header> headerOf(const std::string& bytes)
{
    if (bytes.size() < sizeof(Header))
        return std::nullopt;
    Header header;
    std::memcpy(&header, bytes.data(), sizeof header);
    return header;
}

} // namespace

bool Channel::send(std::string_view message)
{
    const Header header{.size = message.size()};
    std::string whole(reinterpret_cast<const char*>(&header), sizeof header);
    whole += message;
    for (std::string_view rest = whole; !rest.empty();) {
        const ssize_t sent = ::send(socket_.get(), rest.data(), rest.size(), MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return false;
        rest.remove_prefix(sent < 0 ? 0 : static_cast<std::size_t>(sent));
    }
    return true;
}

bool Channel::fill(Wait wait)
{
    std::array<char, 65536> buffer;
    const ssize_t size = recv(socket_.get(), buffer.data(), buffer.size(), wait == Wait::Yes ? 0 : MSG_DONTWAIT);
    if (size <= 0)
        return size < 0 && (errno == EINTR || errno == EAGAIN);
    received_.append(buffer.data(), static_cast<std::size_t>(size));
    return headerOf(received_).value_or(Header()).magic == Header().magic;
}

std::optional<std::string> Channel::take()
{
    const std::optional<Header> header = headerOf(received_);
    if (!header || header->magic != Header().magic || received_.size() - sizeof(Header) < header->size)
        return std::nullopt;
    std::string message = received_.substr(sizeof(Header), header->size);
    received_.erase(0, sizeof(Header) + header->size);
    return message;
}

std::optional<std::string> Channel::receive()
{
    do {
        if (std::optional<std::string> message = take())
            return message;
    } while (fill(Wait::Yes));
    return std::nullopt;
}

} // namespace whittle::engine
