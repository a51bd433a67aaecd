#include "../fuzz_input.hpp"
#include "container.hpp"

#include <cstdlib>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    bench::FuzzInput in(data, size);
    const auto sut = mutants::makeSut();
    const auto model = mutants::makeModel();
    for (int steps = 0; steps < 100 && !in.empty(); ++steps) {
        const auto operation = static_cast<int>(in.below(mutants::operationCount));
        const auto first = static_cast<int>(in.below(mutants::largestArgument + 1));
        const auto second = static_cast<int>(in.below(mutants::largestArgument + 1));
        if (sut->apply(operation, first, second) != model->apply(operation, first, second) ||
            sut->contents() != model->contents())
            std::abort();
    }
    return 0;
}
