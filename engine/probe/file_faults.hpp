#pragma once

#include "execute/fault_injector.hpp"

/// What the probes of system calls and of stdio share. Each function sets errno if the call is to return an error.
namespace whittle::engine {

constexpr FaultKinds storageErrors = only(FaultKind::NoSpace) | only(FaultKind::IoError);

inline bool watchesFiles()
{
    return __builtin_expect(armedInjector != nullptr, 0) && armedInjector->watches(FaultGroups::Io);
}

/// Only regular files and folders get faults, and never as a standard stream.
FaultKind faultOfDescriptor(int descriptor, const FallibleCall& call);

/// Paths under /dev, /proc and /sys get no faults.
FaultKind faultOfPath(const char* path, const FallibleCall& call);

/// Opening can fail only for want of space for a new file. `path` is relative to the descriptor `folder`.
bool creatingFails(const char* function, int folder, const char* path, const void* caller);

} // namespace whittle::engine
