// A library that is built without Whittle's flags.
#include "unhooked.hpp"

void lockUnseen(std::mutex& mutex)
{
    mutex.lock();
}

void unlockUnseen(std::mutex& mutex)
{
    mutex.unlock();
}

void notifyUnseen(std::condition_variable& condition)
{
    condition.notify_all();
}

int incrementUnseen(int& value)
{
    return __atomic_add_fetch(&value, 1, __ATOMIC_SEQ_CST);
}
