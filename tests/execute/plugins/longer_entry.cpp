// A plugin as a later release might build it: its entry and its suite have a member that this release lacks.
#include <whittle/spec.hpp>

namespace {

namespace gen = whittle::gen;

struct Unshowable {
    friend std::ostream& operator<<(std::ostream&, const Unshowable&) { throw std::runtime_error("cannot show"); }
};

struct ThrowsWhenDestroyed {
    ~ThrowsWhenDestroyed() noexcept(false) { throw std::runtime_error("cannot destroy"); }
};

void define(whittle::Suite& suite)
{
    auto test = suite.stateful<int, int>("counter").model([] { return 0; }).sut([] { return 0; });
    test.command("add")
        .weight(3)
        .forall("amount", gen::integer(0, 9).filter([](int) { return true; }))
        .exec([](int amount, int& sut) {
            whittle::label("added");
            WHITTLE_YIELD();
            sut += amount;
        })
        .code("sut += {amount};");
    test.command("pick").forall("value", gen::constant(Unshowable{})).exec([](Unshowable, int&) {});
    test.invariant("not negative", [](int sut) { return sut >= 0; }).code("sut >= 0");
    test.cover("added", 0.5);

    auto& bindings = suite.extension<whittle::Bindings>();
    bindings.function("seven", [] { return 7; });
    bindings.type<ThrowsWhenDestroyed>("ThrowsWhenDestroyed");
}

} // namespace

template <class Struct>
struct Longer {
    Struct known;
    const char* added = "unknown to this release";
};

static const WhittleSuite* load()
{
    static Longer<WhittleSuite> suite{*whittle::Suite::load<&define>()};
    suite.known.size = sizeof suite;
    return &suite.known;
}

extern "C" [[gnu::visibility("default")]] const Longer<WhittlePlugin> whittlePlugin{
    {.version = WHITTLE_ABI_VERSION, .size = sizeof(Longer<WhittlePlugin>), .load = &load}};
