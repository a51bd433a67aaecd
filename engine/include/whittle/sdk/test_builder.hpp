#pragma once

#include "callbacks.hpp"
#include "options.hpp"

namespace whittle {

template <class M, class S, class R, class... Arguments>
class CommandBuilder;
template <class M, class S>
class CheckBuilder;

namespace detail {

/// Specialised in <whittle/check.hpp>, which has whittle::engine behind it.
template <class Request>
struct Checker {
    static void run(const std::shared_ptr<TestDefinition>&, const Request&)
    {
        static_assert(never<Request>,
                      "Whittle: check needs <whittle/check.hpp> and whittle::engine, and takes Options or a Script.");
    }
};

template <class T, Slot State::*Target, class F, class... Givens>
void setFactory(Factory& factory, F function, Types<Givens...>)
{
    if constexpr (!requires(const Givens&... givens) { T(function(givens...)); }) {
        static_assert(never<F>, "Whittle: model(...) and sut(...) take the givens in order, or nothing, and return "
                                "the model or the SUT by value.");
    } else {
        factory.takes = {spellType<Givens>()...};
        factory.make.set([held = std::move(function)](State& state, const std::vector<Slot>& givens) mutable {
            [&]<std::size_t... Index>(std::index_sequence<Index...>)
            {
                (state.*Target).template fill<T>([&] {
                    const InsideAction inside(callingFlagOf(state.host));
                    return T(held(givens[Index].template as<Givens>()...));
                });
            }
            (std::index_sequence_for<Givens...>{});
        });
    }
}

} // namespace detail

/// Defines a test through a chain of calls: `suite.stateful<M, S>("name").model(...).sut(...).command(...)`.
/// M is the model and S the SUT. It is a handle, so copies refer to the same test. See docs/api.md.
template <class M, class S, class... Givens>
class TestBuilder {
public:
    explicit TestBuilder(std::shared_ptr<detail::TestDefinition> test) : test_(std::move(test)) {}

    /// Adds a generated starting value, which `model` and `sut` receive.
    template <detail::Generator G>
    TestBuilder<M, S, Givens..., detail::Drawn<G>> given(std::string_view name, G generator) const
    {
        detail::addArgument<detail::NoForm>(test_->givens, name, std::move(generator));
        return TestBuilder<M, S, Givens..., detail::Drawn<G>>(test_);
    }

    template <class F>
    TestBuilder model(F make) const
    {
        static_assert(hasModel, "Whittle: this test has no model; start it with stateful<Model, Sut>.");
        return withFactory<M, &detail::State::model>(test_->model, std::move(make));
    }

    template <class F>
    TestBuilder sut(F make) const
    {
        return withFactory<S, &detail::State::sut>(test_->sut, std::move(make));
    }

    template <class F>
    TestBuilder modelFrom(F make) const
    {
        static_assert(std::is_invocable_v<F&, S&>, "Whittle: modelFrom takes the SUT and returns the model.");
        test_->flags |= WHITTLE_TEST_MODEL_NEEDS_SUT;
        test_->model.make.set([held = std::move(make)](detail::State& state, const std::vector<detail::Slot>&) mutable {
            state.model.fill<M>([&] { return M(held(state.sut.as<S>())); });
        });
        return *this;
    }

    template <class F>
    TestBuilder showModel(F view) const
    {
        return withView<detail::ModelPart<const M>>(test_->showModel, std::move(view));
    }

    template <class F>
    TestBuilder showSut(F view) const
    {
        return withView<detail::SutPart<S>>(test_->showSut, std::move(view));
    }

    template <class F>
    TestBuilder onStartup(F hook) const
    {
        test_->startups.emplace_back().set([held = std::move(hook)]() mutable { held(); });
        return *this;
    }

    template <class F>
    TestBuilder onCleanup(F hook) const
    {
        test_->cleanups.emplace_back().set([held = std::move(hook)]() mutable { held(); });
        return *this;
    }

    /// Adds a hook that runs after each step's action and before its checks. It does not run in concurrent branches.
    template <class F>
    TestBuilder afterEachStep(F hook) const
    {
        test_->afterSteps.emplace_back().set([held = std::move(hook)]() mutable { held(); });
        return *this;
    }

    CommandBuilder<M, S, detail::NoResultYet> command(std::string_view name, detail::Here here = {}) const
    {
        detail::CommandDefinition& command =
            *test_->commands.emplace_back(std::make_unique<detail::CommandDefinition>());
        command.name = name;
        command.here = here;
        return {test_, &command};
    }

    /// Adds an invariant. Invariants are checked on the starting state and after each step, in order of definition.
    template <class F>
    CheckBuilder<M, S> invariant(std::string_view name, F holds, detail::Here here = {}) const
    {
        return withCheck(&detail::TestDefinition::invariants, name, std::move(holds), here);
    }

    /// Adds a check that runs once, after the last step.
    template <class F>
    CheckBuilder<M, S> postCheck(F holds, detail::Here here = {}) const
    {
        test_->flags |= WHITTLE_TEST_HAS_FINAL_CHECK;
        return withCheck(&detail::TestDefinition::finalChecks, {}, std::move(holds), here);
    }

    /// Labels the states in which `applies` is true, and the runs that reach one.
    template <class F>
    TestBuilder label(std::string_view name, F applies) const
    {
        using Form = detail::StateFit<F, detail::Form<>, const M, const S>;
        if constexpr (!Form::exists)
            static_assert(detail::never<F>, "Whittle: a label takes the model, the SUT or both, by const reference.");
        else
            test_->label(name).applies.set(
                [held = std::move(applies)](detail::State& state) mutable { return Form::check(held, state); });
        return *this;
    }

    /// Warns unless at least this share of the runs, from 0 to 1, has the label.
    TestBuilder cover(std::string_view name, double share) const { return with(test_->label(name).required, share); }

    TestBuilder seed(const Seed& value) const { return with(test_->seed, value.text); }
    TestBuilder numRuns(std::int64_t count) const
    {
        return withCount(test_->runs, count, 1, "numRuns must be 1 or more");
    }
    TestBuilder minCommands(std::int64_t count) const
    {
        return withCount(test_->minCommands, count, 0, "minCommands must be 0 or more");
    }
    TestBuilder maxCommands(std::int64_t count) const
    {
        return withCount(test_->maxCommands, count, 0, "maxCommands must be 0 or more");
    }
    TestBuilder verbose() const { return with(test_->flags, test_->flags | WHITTLE_TEST_VERBOSE); }
    /// Makes memory that a run leaks a failure of that run. It needs a build with AddressSanitizer.
    TestBuilder checkLeaks() const { return with(test_->flags, test_->flags | WHITTLE_TEST_CHECKS_LEAKS); }

    /// Injects these faults into its two-phase commands, whatever the command line says.
    TestBuilder faults(Faults kinds) const { return with(test_->faults, kinds); }

    /// For an export that runs without Whittle, gives the code above main() and the first statements inside it.
    TestBuilder standalone(std::string_view includes, std::string_view setup) const
    {
        test_->includesCode = includes;
        return with(test_->setupCode, setup);
    }

    /// Searches, and shrinks a failure, in this process. Needs <whittle/check.hpp> and whittle::engine.
    template <class Request = Options>
    auto check(const Request& optionsOrScript = {}) const
    {
        return detail::Checker<Request>::run(test_, optionsOrScript);
    }

protected:
    static constexpr bool hasModel = !std::is_same_v<M, detail::NoModel>;

    std::shared_ptr<detail::TestDefinition> test_;

private:
    template <class Setting, class Value>
    TestBuilder with(Setting& setting, const Value& value) const
    {
        setting = value;
        return *this;
    }

    TestBuilder withCount(std::int64_t& setting, std::int64_t count, std::int64_t least, const char* rule) const
    {
        if (count < least)
            test_->mistakes.emplace_back(rule);
        return with(setting, count);
    }

    template <class T, detail::Slot detail::State::*Target, class F>
    TestBuilder withFactory(detail::Factory& factory, F make) const
    {
        // A handle kept from before `given` does not know the types, so they are deduced from the callback.
        if constexpr (std::is_invocable_v<F&, const Givens&...>)
            detail::setFactory<T, Target>(factory, std::move(make), detail::Types<Givens...>{});
        else if constexpr (requires { detail::parametersOf(make); })
            detail::setFactory<T, Target>(factory, std::move(make), decltype(detail::parametersOf(make)){});
        else
            detail::setFactory<T, Target>(factory, std::move(make), detail::Types<>{});
        return *this;
    }

    template <class Part, class F>
    TestBuilder withView(detail::Callback<void(detail::State&, const detail::Writer&)>& show, F view) const
    {
        if constexpr (!detail::Form<Part>::template fits<F>)
            static_assert(detail::never<F>, "Whittle: showModel takes the model, and showSut the SUT.");
        else
            show.set([held = std::move(view)](detail::State& state, const detail::Writer& out) mutable {
                out.write(detail::Form<Part>::invoke(held, state));
            });
        return *this;
    }

    template <class F>
    CheckBuilder<M, S> withCheck(std::vector<detail::InvariantDefinition> detail::TestDefinition::*list,
                                 std::string_view name, F holds, detail::Here here) const
    {
        // A single parameter that fits both the model and the SUT receives the SUT, since a check is about the SUT.
        using Form = detail::Fit<F, detail::WithState<detail::Form<>, const M, S>, detail::Form<detail::SutPart<S>>,
                                 detail::Only<hasModel, detail::WithModel<detail::Form<>, const M>>>;
        detail::InvariantDefinition& check = ((*test_).*list).emplace_back();
        check.name = name;
        check.here = here;
        check.readsModel = hasModel && !std::is_same_v<Form, detail::Form<detail::SutPart<S>>>;
        if constexpr (!Form::exists)
            static_assert(detail::never<F>, "Whittle: an invariant or postCheck takes the model by const reference "
                                            "and then the SUT, or one of the two.");
        else
            check.holds.set(
                [held = std::move(holds)](detail::State& state) mutable { return Form::check(held, state); });
        return {test_, list == &detail::TestDefinition::invariants ? test_->invariants.size() : 0};
    }
};

/// A test's handle just after `invariant` or `postCheck`.
template <class M, class S>
class CheckBuilder : public TestBuilder<M, S> {
public:
    /// `invariant` counts from 1; 0 is the final check.
    CheckBuilder(std::shared_ptr<detail::TestDefinition> test, std::size_t invariant)
        : TestBuilder<M, S>(std::move(test)), invariant_(invariant)
    {
    }

    /// Gives the check as a C++ expression, for an export that runs without Whittle.
    TestBuilder<M, S> code(std::string_view expression) const
    {
        std::string& code = invariant_ > 0 ? this->test_->invariants[invariant_ - 1].code : this->test_->finalCheckCode;
        code = code.empty() ? std::string(expression) : "(" + code + ") && (" + std::string(expression) + ")";
        return *this;
    }

private:
    std::size_t invariant_;
};

} // namespace whittle
