// A real library: two of Boost's binomial heaps against two std::multisets.
// In Boost 1.74, the top of a heap can be wrong after a merge.
#include <whittle/whittle.hpp>

#include <array>
#include <boost/heap/binomial_heap.hpp>
#include <set>

namespace gen = whittle::gen;

using Model = std::array<std::multiset<int>, 2>;
using Heap = boost::heap::binomial_heap<int>;
using Heaps = std::array<Heap, 2>;

WHITTLE_PLUGIN(suite)
{
    auto test = suite.stateful<Model, Heaps>("binomial-heap");
    test.model([] { return Model{}; }).sut([] { return Heaps{Heap(), Heap()}; });

    const auto either = gen::integer<unsigned>(0, 1);

    test.command("push")
        .forall("heap", either)
        .forall("value", gen::integer(0, 99))
        .run([](unsigned heap, int value, Model& model, Heaps& heaps) {
            model[heap].insert(value);
            heaps[heap].push(value);
        });

    test.command("pop")
        .forall("heap", either)
        .pre([](unsigned heap, const Model& model) { return !model[heap].empty(); })
        .run([](unsigned heap, Model& model, Heaps& heaps) {
            model[heap].erase(std::prev(model[heap].end()));
            heaps[heap].pop();
        });

    test.command("merge").forall("into", either).run([](unsigned into, Model& model, Heaps& heaps) {
        model[into].merge(model[1 - into]);
        heaps[into].merge(heaps[1 - into]);
    });

    test.invariant("same sizes and tops", [](const Model& model, const Heaps& heaps) {
        for (const unsigned heap : {0U, 1U}) {
            WHITTLE_CHECK(heaps[heap].size() == model[heap].size());
            if (!model[heap].empty())
                WHITTLE_CHECK(heaps[heap].top() == *model[heap].rbegin());
        }
    });
}
