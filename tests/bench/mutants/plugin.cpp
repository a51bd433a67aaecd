#include "container.hpp"

#include <whittle/whittle.hpp>

using Handle = std::unique_ptr<mutants::Container>;

WHITTLE_PLUGIN(suite)
{
    const auto number = whittle::gen::integer(0, mutants::largestArgument);
    auto test = suite.stateful<Handle, Handle>("container").model(&mutants::makeModel).sut(&mutants::makeSut);
    for (int operation = 0; operation < mutants::operationCount; ++operation)
        test.command("operation" + std::to_string(operation))
            .forall("first", number)
            .forall("second", number)
            .run([operation](int first, int second, Handle& model, Handle& sut) {
                WHITTLE_CHECK(sut->apply(operation, first, second) == model->apply(operation, first, second));
            });
    test.invariant("same contents",
                   [](const Handle& model, const Handle& sut) { return sut->contents() == model->contents(); });
}
