#pragma once

#include "execute/journal.hpp"

#include <filesystem>

/// A template is a worker that has loaded the plugin, runs no test, and forks a fresh worker on each order.
/// That saves loading a large suite again for each of its tests.
/// Orders go over the template's socket, outside the channel's messages, because they carry descriptors.
namespace whittle::engine {

/// The worker's ends of its connections to the engine.
struct WorkerDescriptors {
    int socket = -1;
    int output = -1;
    int journal = -1;
};

/// Orders a worker from the template behind `socket`. Returns the id of its guard, or 0 if none was started.
pid_t orderCopy(int socket, const WorkerDescriptors& descriptors);
/// Makes the template wait for a guard that has been killed. Until then, no other process can get its id.
void orderReaping(int socket, pid_t guard);

std::size_t openDescriptorCount();
/// Returns whether a fork of this process is as good as a worker that loads the plugin itself.
/// It is not if loading left something that a fork would lose or share, such as a thread or an open file.
bool canBeTemplate(const std::filesystem::path& plugin, std::size_t descriptorsBeforeLoading);

/// Carries out orders. Returns false in the template, once the engine has closed `socket`.
/// Returns true in each new worker, where `socket`, `journal` and the standard output are now that worker's own.
bool serveAsTemplate(int socket, Journal& journal, std::uint64_t memoryLimitMiB, pid_t engine);

} // namespace whittle::engine
