#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

/// Ten small systems with one bug each, written once for every tester that is compared.
namespace machines {

using Number = std::int64_t;

/// A correct model and a SUT, side by side.
class Machine {
public:
    Machine() = default;
    Machine(const Machine&) = default;
    virtual ~Machine() = default;

    /// Commands are named by their position. Only the model decides.
    virtual bool enabled(int /*command*/) const { return true; }
    virtual void apply(int command, Number first, Number second) = 0;

    /// The open handles, where there are any.
    std::vector<Number> handles;
    bool agreed = true;
};

struct Argument {
    std::string name;
    Number min = 0;
    Number max = 0;
    bool isHandle = false;
};

struct Command {
    std::string name;
    std::vector<Argument> arguments{};
};

struct Definition {
    std::string name;
    std::size_t shortest = 0;
    std::vector<Command> commands;
    /// A copy of `original`, or with null a new one.
    std::unique_ptr<Machine> (*make)(const Machine* original) = nullptr;
};

const std::vector<Definition>& definitions();

} // namespace machines
