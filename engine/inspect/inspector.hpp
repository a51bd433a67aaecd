#pragma once

#include "execute/draw/object_query.hpp"
#include "inspect/gdb_process.hpp"
#include "inspect/loaded_modules.hpp"

namespace whittle::engine {

/// Reads objects out of paused processes, by their debug information.
/// It starts gdb at the first query and keeps it, so one inspector should serve all the traces of a plugin.
/// Calls may come from any thread, one at a time.
class Inspector {
public:
    /// Call this before each trace. It lets a gdb that has failed be tried again.
    void beginTrace();
    /// If the object cannot be read, returns a note that names its type and says why.
    Value read(const ObjectQuery& query, const std::stop_token& stop);

private:
    void openProcess(int process);

    std::optional<GdbProcess> gdb_;
    /// What gdb has been told of.
    std::vector<LoadedModule> modules_;
    int process_ = 0;
    Descriptor memory_;
    /// Why nothing more can be read in this trace.
    std::string problem_;
};

} // namespace whittle::engine
