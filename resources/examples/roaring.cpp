// A real library: a CRoaring bitmap against std::set. Version 0.2.66 can crash when it removes run compression.
// The plugin runs in a worker process, so the crash is shrunk like any other failure.
#include <whittle/whittle.hpp>

#include <roaring/roaring.h>
#include <set>
#include <vector>

namespace gen = whittle::gen;

namespace {

using Value = std::uint32_t;
using Model = std::set<Value>;
using Bitmap = std::shared_ptr<roaring_bitmap_t>;

std::vector<Value> valuesOf(const Bitmap& bitmap)
{
    std::vector<Value> values(roaring_bitmap_get_cardinality(bitmap.get()));
    roaring_bitmap_to_uint32_array(bitmap.get(), values.data());
    return values;
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    auto test = suite.stateful<Model, Bitmap>("roaring");
    test.model([] { return Model{}; })
        .sut([] { return Bitmap(roaring_bitmap_create(), roaring_bitmap_free); })
        .showSut(valuesOf);

    // The model makes each run slow, so the default second holds too few of them.
    test.numRuns(2000);

    const auto anyValue = gen::integer<Value>(0, 65535);

    test.command("add")
        .forall("value", anyValue)
        .exec([](Value value, Bitmap& bitmap) { roaring_bitmap_add(bitmap.get(), value); })
        .next([](Value value, Model& model) { model.insert(value); });

    test.command("remove")
        .forall("value", anyValue)
        .exec([](Value value, Bitmap& bitmap) { roaring_bitmap_remove(bitmap.get(), value); })
        .next([](Value value, Model& model) { model.erase(value); });

    test.command("addRange")
        .forall("first", anyValue)
        .forall("last", anyValue)
        .pre([](Value first, Value last) { return first <= last; })
        .exec(
            [](Value first, Value last, Bitmap& bitmap) { roaring_bitmap_add_range_closed(bitmap.get(), first, last); })
        .next([](Value first, Value last, Model& model) {
            auto at = model.lower_bound(first);
            for (Value value = first; value <= last; ++value)
                at = std::next(model.insert(at, value));
        });

    // These two change how the values are stored, so the model stays as it is.
    test.command("runOptimize").exec([](Bitmap& bitmap) { roaring_bitmap_run_optimize(bitmap.get()); });
    test.command("removeRunCompression").exec([](Bitmap& bitmap) {
        roaring_bitmap_remove_run_compression(bitmap.get());
    });

    test.invariant("same count", [](const Model& model, const Bitmap& bitmap) {
        WHITTLE_CHECK(roaring_bitmap_get_cardinality(bitmap.get()) == model.size());
    });

    // Comparing every value is too slow to do after each step.
    test.postCheck([](const Model& model, const Bitmap& bitmap) {
        return valuesOf(bitmap) == std::vector<Value>(model.begin(), model.end());
    });
}
