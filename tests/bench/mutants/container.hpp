// What the benchmark of mutants asks of a container. Only the adapter is compiled anew for each mutant.
#pragma once

#include <memory>
#include <vector>

namespace mutants {

/// Each operation takes two numbers from 0 to `largestArgument`, and is legal in every state.
constexpr int operationCount = 10;
constexpr int largestArgument = 40;

class Container {
public:
    Container() = default;
    Container(const Container&) = delete;
    virtual ~Container() = default;

    virtual long apply(int operation, int first, int second) = 0;
    virtual std::vector<int> contents() const = 0;
};

/// An adapter defines the first, and its model the second.
std::unique_ptr<Container> makeSut();
std::unique_ptr<Container> makeModel();

} // namespace mutants
