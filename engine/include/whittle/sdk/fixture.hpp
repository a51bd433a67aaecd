// What a test gets from outside its run: a scratch folder, and fixtures that outlast the run.
#pragma once

#include "assertion.hpp"

#include <filesystem>
#include <mutex>

namespace whittle {

namespace detail {

/// Returns the host of the running case, from any thread. `what` names the caller in the error if there is none.
template <class Member>
const WhittleHost& hostWith(Member WhittleHost::*member, const char* what)
{
    for (const WhittleHost* host : {threadHost, latestHost.load()})
        if (host && hasMember(*host, member) && host->*member)
            return *host;
    throw std::logic_error(std::string(what) + " can be used only inside a test's callbacks, in a Whittle that has it");
}

} // namespace detail

/// Returns an empty folder for this run, which is removed however the run ends.
/// Inside the function that makes a fixture, returns a folder that lasts as long as the fixture.
inline std::filesystem::path scratch()
{
    const detail::OutsideAction outside;
    const WhittleHost& host = detail::hostWith(&WhittleHost::scratch, "whittle::scratch()");
    const WhittleText path = host.scratch(host.self);
    if (path.size == 0)
        throw std::runtime_error("cannot make a scratch folder; check that TMPDIR, or /tmp, can be written");
    return std::string_view(path.data, path.size);
}

/// Something that is too slow to make for each run, such as a server. Each worker makes its own when it first uses
/// it, and destroys it when it ends. This is a handle, so capture it by value.
template <class T>
class Fixture {
public:
    /// `make` takes nothing, or the number of the job. No two workers that run at once have the same number.
    template <class Make>
    explicit Fixture(Make make) requires(!std::is_same_v<Make, Fixture>)
    {
        shared_->make.set([held = std::move(make)](detail::Slot& slot, [[maybe_unused]] unsigned job) mutable {
            if constexpr (std::is_invocable_v<Make&, unsigned>)
                slot.fill<T>([&] { return held(job); });
            else
                slot.fill<T>(held);
        });
    }

    /// Sets how long making it may take, and destroying it. The default is 30 seconds.
    Fixture timeout(double seconds) const
    {
        shared_->seconds = seconds;
        return *this;
    }

    /// Gives a check that is made before each run. If it returns false or throws, the fixture is made again.
    template <class F>
    Fixture alive(F check) const
    {
        shared_->isAlive.set([held = std::move(check)](T& value) mutable { return static_cast<bool>(held(value)); });
        return *this;
    }

    T& operator*() const
    {
        const std::lock_guard lock(shared_->mutex);
        if (!shared_->value.full())
            makeNow();
        return shared_->value.template as<T>();
    }
    T* operator->() const { return &**this; }

private:
    struct Shared {
        detail::Callback<void(detail::Slot&, unsigned)> make;
        detail::Callback<bool(T&)> isAlive;
        double seconds = 30;
        std::mutex mutex;
        detail::Slot value;
        std::exception_ptr failure;
        /// Set while the value exists. The host ends it, which may be after the last handle is gone.
        std::shared_ptr<Shared> keptByHost;
    };

    static int make(void* self, std::uint32_t job)
    {
        Shared& shared = *static_cast<Shared*>(self);
        try {
            shared.make(shared.value, job);
            return WHITTLE_OK;
        } catch (...) {
            shared.failure = std::current_exception();
            return WHITTLE_FAILED;
        }
    }

    static int isAlive(void* self)
    {
        Shared& shared = *static_cast<Shared*>(self);
        bool result = false;
        detail::ignoringExceptions([&] { result = !shared.isAlive || shared.isAlive(shared.value.template as<T>()); });
        return result ? 1 : 0;
    }

    static void end(void* self)
    {
        const std::shared_ptr<Shared> shared = std::move(static_cast<Shared*>(self)->keptByHost);
        detail::ignoringExceptions([&] { shared->value.clear(); });
    }

    void makeNow() const
    {
        const detail::OutsideAction outside;
        const WhittleHost& host = detail::hostWith(&WhittleHost::makeFixture, "a fixture");
        const WhittleFixture fixture{.size = sizeof(WhittleFixture),
                                     .self = shared_.get(),
                                     .seconds = shared_->seconds,
                                     .make = &make,
                                     .isAlive = &isAlive,
                                     .end = &end};
        if (host.makeFixture(host.self, &fixture) != WHITTLE_OK)
            std::rethrow_exception(std::exchange(shared_->failure, nullptr));
        shared_->keptByHost = shared_;
    }

    std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
};

/// Returns a Fixture of whatever `make` returns.
template <class Make>
auto fixture(Make make)
{
    if constexpr (std::is_invocable_v<Make&, unsigned>)
        return Fixture<std::invoke_result_t<Make&, unsigned>>(std::move(make));
    else
        return Fixture<std::invoke_result_t<Make&>>(std::move(make));
}

} // namespace whittle
