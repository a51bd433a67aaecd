// The guarded systems and the passing queue, for libFuzzer. The variable SYSTEM names one.
// An input is read as up to 100 commands, which is Whittle's default too.
#include "../fuzz_input.hpp"
#include "systems.hpp"

#include <cstdio>
#include <cstdlib>
#include <deque>
#include <vector>

using namespace guarded;
using bench::FuzzInput;

namespace {

std::uint64_t commandCount = 0;

void step(Magic& system, FuzzInput& in)
{
    const unsigned command = in.below(3);
    if (command == 0) {
        const auto key = in.take<std::uint32_t>();
        system.configure(key, in.take<std::uint32_t>());
    } else if (command == 1) {
        system.start();
    } else {
        system.reset();
    }
}

void step(Keywords& system, FuzzInput& in)
{
    if (in.below(2) == 0)
        system.send(in.text());
    else
        system.disconnect();
}

void step(Lock& system, FuzzInput& in)
{
    system.press(static_cast<int>(in.below(100)));
}

void step(Checksum& system, FuzzInput& in)
{
    if (in.below(2) != 0)
        return system.flush();
    const auto length = in.take<std::uint16_t>();
    system.frame(length, in.take<std::uint32_t>());
}

void step(Handshake& system, FuzzInput& in)
{
    const unsigned command = in.below(4);
    if (command == 0)
        system.open();
    else if (command == 1)
        system.ack(in.take<std::uint32_t>());
    else if (command == 2)
        system.send(1U + in.take<std::uint16_t>() % 1500U);
    else
        system.close();
}

void step(Total& system, FuzzInput& in)
{
    const unsigned command = in.below(3);
    if (command == 0)
        system.add(static_cast<int>(1 + in.take<std::uint32_t>() % 1'000'000));
    else if (command == 1)
        system.commit();
    else
        system.clear();
}

void step(Maze& system, FuzzInput& in)
{
    constexpr std::array across{1, -1, 0, 0};
    const unsigned command = in.below(4);
    system.move(across[command], across[3 - command]);
}

struct Queue {
    std::vector<int> model;
    std::deque<int> queue;
    bool broken = false;
};

void step(Queue& system, FuzzInput& in)
{
    const unsigned command = in.below(3);
    if (command == 0) {
        system.queue.push_back(system.model.emplace_back(in.take<int>()));
    } else if (command == 1 && system.model.empty()) {
        --commandCount;
    } else if (command == 1) {
        system.broken = system.queue.front() != system.model.front();
        system.queue.pop_front();
        system.model.erase(system.model.begin());
    }
    if (command != 1)
        system.broken = system.queue.size() != system.model.size();
}

template <class System>
void drive(FuzzInput in)
{
    System system;
    for (int steps = 0; steps < 100 && !in.empty(); ++steps, ++commandCount) {
        step(system, in);
        if (system.broken)
            std::abort();
    }
}

using Driver = void (*)(FuzzInput);

Driver chooseDriver()
{
    constexpr std::array drivers{&drive<Magic>,     &drive<Keywords>, &drive<Lock>, &drive<Checksum>,
                                 &drive<Handshake>, &drive<Total>,    &drive<Maze>};
    const char* name = std::getenv("SYSTEM");
    for (std::size_t i = 0; i < drivers.size(); ++i)
        if (name && std::string_view(name) == challenges.at(i).name)
            return drivers.at(i);
    std::atexit([] { std::printf("%lu\n", commandCount); });
    return &drive<Queue>;
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    static const Driver driver = chooseDriver();
    driver(FuzzInput(data, size));
    return 0;
}
