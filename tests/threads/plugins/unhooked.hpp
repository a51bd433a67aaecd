#pragma once

#include <condition_variable>
#include <mutex>

[[gnu::visibility("default")]] void lockUnseen(std::mutex& mutex);
[[gnu::visibility("default")]] void unlockUnseen(std::mutex& mutex);
[[gnu::visibility("default")]] void notifyUnseen(std::condition_variable& condition);
[[gnu::visibility("default")]] int incrementUnseen(int& value);
