#include "inspect/memory_server.hpp"

#include "core/display/text.hpp"

#include <array>
#include <charconv>
#include <numeric>
#include <sys/socket.h>

namespace whittle::engine {
namespace {

constexpr std::size_t mostBytesInPacket = 8192;

/// `range` is an address and a length in hexadecimal, with a comma between them.
std::string memoryPacket(std::string_view range, const Descriptor& memory)
{
    std::uint64_t address = 0;
    std::size_t length = 0;
    const char* comma = std::from_chars(range.begin(), range.end(), address, 16).ptr;
    if (comma != range.end())
        std::from_chars(comma + 1, range.end(), length, 16);
    std::string bytes(std::min(length, mostBytesInPacket), '\0');
    const ssize_t count = pread(memory.get(), bytes.data(), bytes.size(), static_cast<off_t>(address));
    return count > 0 ? hexOf(std::string_view(bytes).substr(0, static_cast<std::size_t>(count))) : "E01";
}

/// An empty reply tells gdb that a packet is not supported.
std::string replyToPacket(std::string_view packet, const Descriptor& memory)
{
    // gdb wants the registers up to the program counter. This many bytes end on a register of x86-64 and of AArch64.
    constexpr std::size_t registerBytes = 264;
    if (packet.starts_with('m'))
        return memoryPacket(packet.substr(1), memory);
    if (packet.starts_with("qSupported"))
        return "PacketSize=4100;QStartNoAckMode+";
    if (packet == "QStartNoAckMode" || packet.starts_with('H') || packet.starts_with('D'))
        return "OK";
    if (packet == "?")
        return "S05";
    if (packet == "g")
        return hexOf(std::string(registerBytes, '\0'));
    return {};
}

} // namespace

bool sendAll(int socket, std::string_view bytes)
{
    while (!bytes.empty()) {
        const ssize_t sent = send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return false;
        bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(sent, 0)));
    }
    return true;
}

bool receiveSome(int socket, std::string& bytes)
{
    std::array<char, 16384> buffer{};
    const ssize_t count = recv(socket, buffer.data(), buffer.size(), MSG_DONTWAIT);
    if (count > 0)
        bytes.append(buffer.data(), static_cast<std::size_t>(count));
    return count > 0 || (count < 0 && (errno == EINTR || errno == EAGAIN));
}

bool MemoryServer::serve(const Descriptor& memory)
{
    if (!receiveSome(connection_.get(), received_))
        return false;
    // A packet is "$", its content, "#" and two digits of checksum.
    for (;;) {
        const std::size_t start = received_.find('$');
        const std::size_t hash = received_.find('#', start);
        if (hash == std::string::npos || hash + 3 > received_.size())
            return true;
        const std::string packet = received_.substr(start + 1, hash - start - 1);
        received_.erase(0, hash + 3);
        const std::string reply = replyToPacket(packet, memory);
        const auto checksum = static_cast<char>(std::accumulate(reply.begin(), reply.end(), 0));
        if (!sendAll(connection_.get(), (acknowledges_ ? "+$" : "$") + reply + '#' + hexOf({&checksum, 1})))
            return false;
        acknowledges_ &= packet != "QStartNoAckMode";
    }
}

} // namespace whittle::engine
