#pragma once

#include "execute/instrumentation/hooked_modules.hpp"

#include <memory>

/// Passes what the hooks of `whittle flags threads` report to the scheduler of the calling thread.
namespace whittle::engine {

class EventScheduler;

/// Makes the hooks of all loaded modules report here from now on, and returns those modules.
std::vector<HookedModule> installThreadHandlers();

/// Sets the scheduler of the calling thread. With null, the thread's hooks do nothing.
void joinScheduler(EventScheduler* scheduler);
/// Also tells the scheduler when the thread ends, after the destructors of its thread_local variables.
void joinSchedulerUntilExit(std::shared_ptr<EventScheduler> scheduler);

/// Turns off the calling thread's hooks while it lives. In a program that links the engine, the engine calls them too.
class Unscheduled {
public:
    Unscheduled();
    Unscheduled(const Unscheduled&) = delete;
    ~Unscheduled();

private:
    EventScheduler* earlier_;
};

} // namespace whittle::engine
