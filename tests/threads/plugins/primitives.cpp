// A counter for each way to synchronise, with no marks. Those in the first group are correct.
#include "unhooked.hpp"

#include <whittle/whittle.hpp>

#include <atomic>
#include <functional>
#include <future>
#include <semaphore>
#include <shared_mutex>
#include <thread>

using namespace std::chrono_literals;

namespace {

struct Shared {
    int value = 0;
    std::mutex mutex;
    std::mutex other;
    std::recursive_mutex recursive;
    std::timed_mutex timed;
    std::shared_mutex shared;
    std::binary_semaphore semaphore{1};
    std::condition_variable condition;
    std::atomic<bool> busy = false;
    std::atomic<int> count = 0;
    std::once_flag once;
    std::shared_ptr<int> step;
    bool taken = false;
};

using Increment = std::function<int(Shared&)>;

void addCounter(whittle::Suite& suite, const char* name, const Increment& increment)
{
    suite.stateful<int, Shared>(name)
        .model([] { return 0; })
        .sut([] { return Shared(); })
        .command("increment")
        .exec([increment](Shared& sut) { return increment(sut); })
        .expect([](int model) { return model + 1; })
        .next([](int& model) { ++model; });
}

template <class Notify>
int incrementInTurn(Shared& sut, Notify notify)
{
    std::unique_lock lock(sut.mutex);
    sut.condition.wait(lock, [&] { return !sut.taken; });
    sut.taken = true;
    lock.unlock();
    const int result = ++sut.value;
    lock.lock();
    sut.taken = false;
    notify(sut.condition);
    return result;
}

void addCorrect(whittle::Suite& suite)
{
    addCounter(suite, "recursive", [](Shared& sut) {
        const std::scoped_lock lock(sut.recursive, sut.mutex);
        const std::lock_guard again(sut.recursive);
        return ++sut.value;
    });
    addCounter(suite, "timed", [](Shared& sut) {
        const std::unique_lock lock(sut.timed, 1h);
        return ++sut.value;
    });
    addCounter(suite, "shared", [](Shared& sut) {
        std::shared_lock(sut.shared).unlock();
        const std::lock_guard lock(sut.shared);
        return ++sut.value;
    });
    addCounter(suite, "semaphore", [](Shared& sut) {
        sut.semaphore.acquire();
        const int result = ++sut.value;
        sut.semaphore.release();
        return result;
    });
    addCounter(suite, "condition", [](Shared& sut) {
        return incrementInTurn(sut, [](std::condition_variable& condition) { condition.notify_one(); });
    });
    addCounter(suite, "signal from elsewhere", [](Shared& sut) { return incrementInTurn(sut, &notifyUnseen); });
    addCounter(suite, "spin lock", [](Shared& sut) {
        while (sut.busy.exchange(true)) {
        }
        const int result = ++sut.value;
        sut.busy = false;
        return result;
    });
    addCounter(suite, "atomic wait", [](Shared& sut) {
        while (sut.busy.exchange(true))
            sut.busy.wait(true);
        const int result = ++sut.value;
        sut.busy = false;
        sut.busy.notify_one();
        return result;
    });
    addCounter(suite, "once", [](Shared& sut) {
        std::call_once(sut.once, [&] { sut.step = std::make_shared<int>(1); });
        static thread_local std::shared_ptr<int> own;
        own = sut.step;
        return sut.count += *own;
    });
    addCounter(suite, "future", [](Shared& sut) {
        std::promise<int> promise;
        const std::jthread helper([&] { promise.set_value(++sut.count); });
        return promise.get_future().get();
    });
    addCounter(suite, "long loop", [](Shared& sut) {
        for (int round = 0; round < 3000 && !sut.busy; ++round) {
        }
        return ++sut.count;
    });
}

void addWrong(whittle::Suite& suite)
{
    addCounter(suite, "plain", [](Shared& sut) { return ++sut.value; });
    addCounter(suite, "shared lock for a write", [](Shared& sut) {
        const std::shared_lock lock(sut.shared);
        return ++sut.value;
    });
    addCounter(suite, "two orders", [](Shared& sut) {
        const bool isFirst = !sut.busy.exchange(true);
        const std::lock_guard first(isFirst ? sut.mutex : sut.other);
        const std::lock_guard second(isFirst ? sut.other : sut.mutex);
        return ++sut.value;
    });
    addCounter(suite, "waits for the other to leave", [](Shared& sut) {
        ++sut.count;
        while (sut.count > 1) {
        }
        --sut.count;
        const std::lock_guard lock(sut.mutex);
        return ++sut.value;
    });
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    addCorrect(suite);
    addWrong(suite);
    addCounter(suite, "lock from elsewhere", [](Shared& sut) {
        lockUnseen(sut.mutex);
        const int result = ++sut.value;
        unlockUnseen(sut.mutex);
        return result;
    });
    addCounter(suite, "nothing shared", [](Shared& sut) { return incrementUnseen(sut.value); });
}
