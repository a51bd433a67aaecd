#include "core/error.hpp"
#include "spec/run/bindings.hpp"

#include <QTest>

using namespace whittle::engine;

namespace {

/// A struct of the plugin interface as a later release might have it.
template <class T>
struct Extended {
    T known{};
    std::array<std::int64_t, 2> unknown{-1, -1};
};

/// A hand-written plugin with one type, Thing, and its constructor. Every struct is longer than ours.
struct NewerPlugin {
    NewerPlugin()
    {
        type.known = {.size = sizeof type, .name = {"Thing", 5}, .shape = &shape, .destroy = [](void* object) {
                          --*static_cast<int*>(object);
                      }};
        create.known.size = sizeof create;
        create.known.role = WHITTLE_BINDING_CREATE;
        create.known.owner = &shape;
        create.known.result = &shape;
        create.known.self = &liveObjects;
        create.known.call = [](void* self, const WhittleCall* call) -> int {
            ++*static_cast<int*>(self);
            WhittleCell cell{};
            cell.object = self;
            call->put(call->self, &cell);
            return WHITTLE_OK;
        };
        table.known = {
            .size = sizeof table, .types = &typeAddress, .typeCount = 1, .bindings = &createAddress, .bindingCount = 1};
        suite.known.size = sizeof suite;
        suite.known.self = &table.known;
        suite.known.extension = [](void* self, WhittleText) -> const void* { return self; };
    }

    int liveObjects = 0;
    WhittleShape shape{.kind = WHITTLE_SHAPE_OBJECT, .min = 0, .max = 0, .element = nullptr};
    Extended<WhittleBoundType> type;
    Extended<WhittleBinding> create;
    Extended<WhittleBindings> table;
    Extended<WhittleSuite> suite;
    const WhittleBoundType* typeAddress = &type.known;
    const WhittleBinding* createAddress = &create.known;
};

QString errorOf(const NewerPlugin& plugin)
{
    try {
        const spec::Bindings bindings(plugin.suite.known);
    } catch (const Error& error) {
        return error.what();
    }
    return {};
}

} // namespace

class SpecBindingsTest : public QObject {
    Q_OBJECT

private slots:
    void longerStructsWork()
    {
        NewerPlugin plugin;
        const spec::Bindings bindings(plugin.suite.known);
        QVERIFY(bindings.catalog().hasType("Thing"));
        {
            const spec::Datum thing = bindings.create("Thing");
            QCOMPARE(plugin.liveObjects, 1);
        }
        QCOMPARE(plugin.liveObjects, 0);
    }

    void aStructThatLacksANeededMemberIsRefusedByName()
    {
        NewerPlugin plugin;
        // Each struct is read before the one above it, so each error replaces the last.
        plugin.create.known.size = offsetof(WhittleBinding, call);
        QVERIFY(errorOf(plugin).contains("WhittleBinding has a size of"));
        plugin.type.known.size = offsetof(WhittleBoundType, destroy) + 1;
        QVERIFY(errorOf(plugin).contains("WhittleBoundType has a size of"));
        plugin.table.known.size = offsetof(WhittleBindings, bindings);
        QVERIFY(errorOf(plugin).contains("WhittleBindings has a size of"));
        plugin.suite.known.size = offsetof(WhittleSuite, extension);
        QVERIFY(errorOf(plugin).contains("WhittleSuite has a size of"));
    }
};

QTEST_APPLESS_MAIN(SpecBindingsTest)
#include "spec_bindings_test.moc"
