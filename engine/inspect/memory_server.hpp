#pragma once

#include "execute/descriptor.hpp"

#include <string>

namespace whittle::engine {

/// Serves gdb the memory of a process, in the smallest part of gdb's remote protocol that will do.
/// So gdb never attaches to the process: it cannot disturb it, and needs no right to trace it.
class MemoryServer {
public:
    explicit MemoryServer(Descriptor connection) : connection_(std::move(connection)) {}

    /// Answers the packets that have arrived. `memory` is an open /proc/PID/mem. Returns false if gdb is gone.
    bool serve(const Descriptor& memory);
    int descriptor() const { return connection_.get(); }

private:
    Descriptor connection_;
    std::string received_;
    bool acknowledges_ = true;
};

/// Sends all of `bytes` on a socket. Returns false if the other end is gone.
bool sendAll(int socket, std::string_view bytes);
/// Appends what has arrived on a socket. Returns false if the other end is gone.
bool receiveSome(int socket, std::string& bytes);

} // namespace whittle::engine
