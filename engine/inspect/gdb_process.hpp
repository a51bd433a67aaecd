#pragma once

#include "inspect/memory_server.hpp"

#include <filesystem>
#include <optional>
#include <stop_token>

namespace whittle::engine {

/// A gdb that runs `whittle_inspect`. Its functions throw Error, whose message can follow the name of a type.
class GdbProcess {
public:
    GdbProcess();
    GdbProcess(const GdbProcess&) = delete;
    ~GdbProcess();

    /// Sends one line, and serves `memory` until gdb answers with one. After an Error, this object is of no more use.
    std::string ask(const std::string& line, const Descriptor& memory, const std::stop_token& stop);

private:
    /// A private folder for the scripts and the socket, which are needed only until gdb has connected.
    class StartFolder {
    public:
        StartFolder();
        StartFolder(const StartFolder&) = delete;
        ~StartFolder();

        std::filesystem::path path;
    };

    std::optional<StartFolder> folder_;
    Descriptor listener_;
    std::optional<MemoryServer> server_;
    Descriptor queries_;
    pid_t process_ = 0;
};

} // namespace whittle::engine
