// The functions that start the definition of a test, either in a plugin's Suite or on its own for `.check()`.
#pragma once

#include "command_builder.hpp"
#include "fixture.hpp"
#include "published.hpp"

namespace whittle {

namespace detail {

struct NoSut {};

template <class M, class S>
std::shared_ptr<TestDefinition> newTest(std::string_view name)
{
    auto test = std::make_shared<TestDefinition>();
    test->name = name;
    if constexpr (!std::is_same_v<M, NoModel>) {
        test->flags |= WHITTLE_TEST_HAS_MODEL;
        test->showModel.set([](State& state, const Writer& out) { showSlot<M>(state.model, out); });
        test->showModelMembers = &showMembers<M>;
    }
    if constexpr (!std::is_same_v<S, NoSut>) {
        test->showSut.set([](State& state, const Writer& out) { showSlot<S>(state.sut, out); });
        test->showSutMembers = &showMembers<S>;
    }
    return test;
}

} // namespace detail

/// A property with no state: arguments and one check. It runs as a test whose every case is a single step.
template <class... Arguments>
class PropertyBuilder {
    using Command = CommandBuilder<detail::NoModel, detail::NoSut, detail::NoResultYet, Arguments...>;

public:
    explicit PropertyBuilder(Command command) : command_(std::move(command)) {}

    template <detail::Generator G>
    [[nodiscard]] auto forall(std::string_view name, G generator) const
    {
        return PropertyBuilder<Arguments..., detail::Drawn<G>>(command_.forall(name, std::move(generator)));
    }

    /// `check` takes the arguments, and either returns bool or uses WHITTLE_CHECK.
    /// Returns the test's handle, for its settings and `.check()`.
    template <class F>
    TestBuilder<detail::NoModel, detail::NoSut> holds(F check, detail::Here here = {}) const
    {
        return command_.run(
            [=, held = std::move(check)](const Arguments&... arguments, detail::NoSut&) mutable {
                if constexpr (!std::is_invocable_v<F&, const Arguments&...>)
                    static_assert(detail::never<F>, "Whittle: holds takes the arguments in the order of their forall.");
                else if constexpr (std::is_void_v<decltype(held(arguments...))>)
                    held(arguments...);
                else if (!held(arguments...))
                    throw detail::CheckFailed{"the property is false", {}, {}, here};
            },
            here);
    }

private:
    Command command_;
};

namespace detail {

template <class = void>
PropertyBuilder<> startProperty(const std::shared_ptr<TestDefinition>& test)
{
    test->flags |= WHITTLE_TEST_SCRIPTED;
    return PropertyBuilder<>(TestBuilder<NoModel, NoSut>(test).sut([] { return NoSut{}; }).command("holds"));
}

} // namespace detail

class Suite;

namespace detail {

/// One WHITTLE_TESTS block. Each program or plugin has its own list of them, in the order of their construction.
struct [[gnu::visibility("hidden")]] TestBlock
{
    explicit TestBlock(void (*body)(Suite&)) noexcept : define(body)
    {
        *std::exchange(end, &next) = this;
    }

    void (*define)(Suite&);
    TestBlock* next = nullptr;
    static inline TestBlock* first = nullptr;
    static inline TestBlock** end = &first;
};

[[gnu::visibility("hidden")]] inline void runTestBlocks(Suite& suite)
{
    for (const TestBlock* block = TestBlock::first; block; block = block->next)
        block->define(suite);
}

} // namespace detail

/// The tests of one plugin or program. Each block gets it, and `stateful` and `property` each add a test to it.
class Suite {
public:
    template <class M, class S>
    TestBuilder<M, S> stateful(std::string_view name)
    {
        return TestBuilder<M, S>(tests_.emplace_back(detail::newTest<M, S>(name)));
    }

    template <class S>
    TestBuilder<detail::NoModel, S> stateful(std::string_view name)
    {
        return stateful<detail::NoModel, S>(name);
    }

    template <class Lazy = void>
    auto property(std::string_view name)
    {
        return detail::startProperty<Lazy>(tests_.emplace_back(detail::newTest<detail::NoModel, detail::NoSut>(name)));
    }

    /// Returns a Fixture of whatever `make` returns.
    template <class Make>
    static auto fixture(Make make)
    {
        return whittle::fixture(std::move(make));
    }

    /// Runs one test's `.check()`, so that a plugin and a test program can share their definitions.
    template <class Request = Options>
    auto check(std::string_view name, const Request& optionsOrScript = {}) const
    {
        for (const auto& test : tests_)
            if (test->name == name)
                return detail::Checker<Request>::run(test, optionsOrScript);
        throw std::invalid_argument("the suite has no test named " + detail::quoted(name));
    }

    /// Returns the suite's one E, which is made on first use.
    /// The host asks for it by `E::name`, and receives the C struct that `E::table()` points to.
    template <class E>
    E& extension()
    {
        for (const Extension& known : extensions_)
            if (known.name == E::name)
                return *static_cast<E*>(known.object.get());
        const auto made = std::make_shared<E>();
        extensions_.push_back(
            {E::name, made, [](void* object) -> const void* { return static_cast<E*>(object)->table(); }});
        return *made;
    }

    /// Implements WhittlePlugin::load. It calls `Define` once.
    template <void (*Define)(Suite&)>
    static const WhittleSuite* load()
    {
        static Suite suite;
        if (!suite.published_)
            detail::ignoringExceptions([] { suite.publish(Define); });
        return suite.published_ ? &suite.published_->table : nullptr;
    }

private:
    struct Extension {
        std::string_view name;
        std::shared_ptr<void> object;
        const void* (*table)(void*);
    };

    void publish(void (*define)(Suite&))
    {
        std::string error;
        try {
            define(*this);
        } catch (...) {
            error = tests_.empty() ? "" : "in or after test " + detail::quoted(tests_.back()->name) + ": ";
            error += "the block that defines the tests threw " + detail::thrownType() + ": " + detail::thrownText();
        }
        published_ = std::make_unique<detail::PublishedSuite>(tests_, error);
        published_->table.self = this;
        published_->table.extension = [](void* self, WhittleText name) -> const void* {
            const void* table = nullptr;
            for (const Extension& known : static_cast<Suite*>(self)->extensions_)
                if (known.name == std::string_view(name.data, name.size))
                    detail::ignoringExceptions([&] { table = known.table(known.object.get()); });
            return table;
        };
    }

    std::vector<std::shared_ptr<detail::TestDefinition>> tests_;
    std::vector<Extension> extensions_;
    std::unique_ptr<detail::PublishedSuite> published_;
};

// These start a test outside a plugin, for `.check()`.

template <class M, class S>
TestBuilder<M, S> stateful(std::string_view name)
{
    return Suite().stateful<M, S>(name);
}

template <class S>
TestBuilder<detail::NoModel, S> stateful(std::string_view name)
{
    return Suite().stateful<S>(name);
}

template <class Lazy = void>
auto property(std::string_view name)
{
    return Suite().property<Lazy>(name);
}

} // namespace whittle
