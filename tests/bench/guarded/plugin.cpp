#include "systems.hpp"

#include <whittle/whittle.hpp>

namespace gen = whittle::gen;
using namespace guarded;

namespace {

template <class System>
auto addSystem(whittle::Suite& suite, const char* name)
{
    auto test = suite.stateful<System>(name).sut([] { return System{}; });
    test.invariant("intact", [](const System& system) { return !system.broken; });
    return test;
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    const auto word = gen::integer<std::uint32_t>();

    auto magic = addSystem<Magic>(suite, "magic");
    magic.command("configure")
        .forall("key", word)
        .forall("value", word)
        .run([](std::uint32_t key, std::uint32_t value, Magic& system) { system.configure(key, value); });
    magic.command("start").run([](Magic& system) { system.start(); });
    magic.command("reset").run([](Magic& system) { system.reset(); });

    auto keywords = addSystem<Keywords>(suite, "keywords");
    keywords.command("send").forall("text", gen::string()).run([](const std::string& text, Keywords& system) {
        system.send(text);
    });
    keywords.command("disconnect").run([](Keywords& system) { system.disconnect(); });

    auto lock = addSystem<Lock>(suite, "lock");
    lock.command("press").forall("number", gen::integer(0, 99)).run([](int number, Lock& system) {
        system.press(number);
    });

    auto checksum = addSystem<Checksum>(suite, "checksum");
    checksum.command("frame")
        .forall("length", gen::integer<std::uint16_t>())
        .forall("check", word)
        .run([](std::uint16_t length, std::uint32_t check, Checksum& system) { system.frame(length, check); });
    checksum.command("flush").run([](Checksum& system) { system.flush(); });

    auto handshake = addSystem<Handshake>(suite, "handshake");
    handshake.command("open").run([](Handshake& system) { system.open(); });
    handshake.command("ack").forall("number", word).run([](std::uint32_t number, Handshake& system) {
        system.ack(number);
    });
    handshake.command("send")
        .forall("bytes", gen::integer<std::uint32_t>(1, 1500))
        .run([](std::uint32_t bytes, Handshake& system) { system.send(bytes); });
    handshake.command("close").run([](Handshake& system) { system.close(); });

    auto total = addSystem<Total>(suite, "total");
    total.command("add").forall("amount", gen::integer(1, 1'000'000)).run([](int amount, Total& system) {
        system.add(amount);
    });
    total.command("commit").run([](Total& system) { system.commit(); });
    total.command("clear").run([](Total& system) { system.clear(); });

    auto maze = addSystem<Maze>(suite, "maze");
    const auto addMove = [&](const char* name, int across, int down) {
        maze.command(name).run([=](Maze& system) {
            system.move(across, down);
            whittle::explore(std::pair(system.x, system.y));
        });
    };
    addMove("right", 1, 0);
    addMove("left", -1, 0);
    addMove("down", 0, 1);
    addMove("up", 0, -1);

    // This one must pass: each constant is outside its generator's range, or behind a precondition.
    auto beyond = addSystem<Magic>(suite, "out of reach");
    beyond.command("configure")
        .forall("key", word)
        .forall("value", gen::integer<std::uint32_t>(0, 0xC0FFED))
        .run([](std::uint32_t key, std::uint32_t value, Magic& system) { system.configure(key, value); });
    beyond.command("start").run([](Magic& system) { system.start(); });
    beyond.command("break").pre([](const Magic& system) { return system.setting == 0xC0FFEE; }).run([](Magic& system) {
        system.broken = true;
    });
}
