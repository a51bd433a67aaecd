#pragma once

#include "equality.hpp"
#include "test_builder.hpp"

namespace whittle {

/// Defines one command through a chain of calls: `test.command("push").forall(...).exec(...).next(...)`.
/// Its type carries the model M, the SUT S, the result R and the arguments so far. It is a handle on the test too.
template <class M, class S, class R, class... Arguments>
class CommandBuilder : public TestBuilder<M, S> {
    using State = detail::State;
    using Call = detail::Call;
    using ModelArguments = detail::FormOf<detail::ArgumentPart, Arguments...>;
    using SutArguments = detail::FormOf<detail::ResolvedPart, Arguments...>;
    static constexpr bool hasResult = !std::is_void_v<R> && !std::is_base_of_v<detail::NoResultYet, R>;
    /// True once the chain has failed a static_assert. It silences later ones, so that one mistake gives one error.
    template <class>
    static constexpr bool errorReported = std::is_same_v<R, detail::AfterMistake>;
    using Mistaken = CommandBuilder<M, S, detail::AfterMistake, Arguments...>;
    using SomeResult = std::conditional_t<hasResult, R, int>;
    template <class Start>
    using WithResult = detail::Only<hasResult, typename Start::template Then<detail::ResultPart<SomeResult>>>;
    template <class F>
    using OfState = detail::StateFit<F, detail::Form<>, const M, const S>;

public:
    CommandBuilder(std::shared_ptr<detail::TestDefinition> test, detail::CommandDefinition* command)
        : TestBuilder<M, S>(std::move(test)), command_(command)
    {
    }

    /// Sets how often the command is chosen. Takes a number, or a function of the state that returns one.
    template <class Weight>
    CommandBuilder weight(Weight value) const
    {
        using Form = OfState<Weight>;
        if constexpr (std::is_arithmetic_v<Weight>) {
            command_->weight = static_cast<double>(value);
        } else if constexpr (!Form::exists) {
            static_assert(errorReported<Weight>, "Whittle: a weight is a number, or a function that takes the model, "
                                                 "the SUT or both by const reference.");
        } else {
            addFlags<Form>(WHITTLE_COMMAND_VARYING_WEIGHT);
            command_->varyingWeight.set([held = std::move(value)](State& state) mutable {
                return static_cast<double>(Form::invoke(held, state));
            });
        }
        return *this;
    }

    /// Adds an argument, drawn from a generator or from a function of the state that returns one.
    template <class Source>
    [[nodiscard]] auto forall(std::string_view name, Source source) const
    {
        using Form = std::conditional_t<detail::Generator<Source>, detail::Form<>, OfState<Source>>;
        if constexpr (!detail::givesGenerator<Form, Source>()) {
            static_assert(errorReported<Source>, "Whittle: forall takes a generator, or a function that takes the "
                                                 "model, the SUT or both by const reference and returns one.");
            return Mistaken(this->test_, command_);
        } else {
            requireWholeChain();
            if (command_->act)
                mistake("has a forall after its run or exec; put the arguments first");
            addFlags<Form>(detail::Generator<Source> ? 0 : WHITTLE_COMMAND_READS_STATE);
            detail::addArgument<Form>(command_->arguments, name, std::move(source));
            return CommandBuilder<M, S, R, Arguments..., detail::DrawnFrom<Form, Source>>(this->test_, command_);
        }
    }

    /// Adds a precondition. The step runs only if all of its preconditions are true.
    template <class F>
    CommandBuilder pre(F holds) const
    {
        using WithArguments = detail::Only<(sizeof...(Arguments) > 0), ModelArguments>;
        using Form = detail::StateFit<F, WithArguments, const M, const S>;
        if constexpr (Form::exists)
            addArgumentPrecondition<Form>(std::move(holds));
        else if constexpr (OfState<F>::exists)
            addStatePrecondition<OfState<F>>(std::move(holds));
        else if constexpr (WithArguments::template fits<F>)
            addArgumentPrecondition<WithArguments>(std::move(holds));
        else if constexpr (detail::StateFit<F, ModelArguments, M, S>::exists ||
                           detail::StateFit<F, detail::Form<>, M, S>::exists)
            static_assert(errorReported<F>, "Whittle: a precondition must not change the model or the SUT; take "
                                            "them by const reference.");
        else
            static_assert(errorReported<F>, "Whittle: pre takes the arguments in the order of their forall (or none "
                                            "of them), then the model, then the SUT if it needs it.");
        return *this;
    }

    /// Changes the model and the SUT together. What it returns goes to `post`.
    template <class F>
    auto run(F function, detail::Here here = {}) const
    {
        using Form = detail::Fit<F, detail::WithState<SutArguments, M, S>, detail::WithState<ModelArguments, M, S>>;
        if constexpr (!Form::exists)
            static_assert(errorReported<F>, "Whittle: run takes the arguments in the order of their forall, then the "
                                            "model (if the test has one), then the SUT.");
        else
            static_assert(!copiesObject<F, M, 0> && !copiesObject < F, S, CommandBuilder::hasModel ? 1 : 0 >,
                          "Whittle: run takes the model and the SUT by reference; a change to a copy would be lost.");
        return act<Form>(std::move(function), here);
    }

    /// Calls the SUT alone, with real values in place of references.
    template <class F>
    auto exec(F function, detail::Here here = {}) const
    {
        using Form = detail::Fit<F, typename SutArguments::template Then<detail::SutPart<S>>>;
        if constexpr (!Form::exists)
            static_assert(errorReported<F>, "Whittle: exec takes the arguments in the order of their forall, with "
                                            "real values for references, then the SUT; it never sees the model.");
        else
            static_assert(!copiesObject<F, S, 0>,
                          "Whittle: exec takes the SUT by reference; a change to a copy would be lost.");
        command_->flags |= WHITTLE_COMMAND_TWO_PHASE;
        shareModelOperations();
        return act<Form>(std::move(function), here);
    }

    /// Defines the step for an immutable SUT. `function` returns the new SUT.
    template <class F>
    CommandBuilder<M, S, void, Arguments...> transform(F function, detail::Here here = {}) const
    {
        using Form = detail::Fit<F, typename SutArguments::template Then<detail::SutPart<const S>>,
                                 detail::WithState<SutArguments, M, const S>>;
        if constexpr (!Form::exists)
            static_assert(errorReported<F>, "Whittle: transform takes the arguments in the order of their forall, "
                                            "then the old SUT by const reference, and returns the new one.");
        else
            setAction(here).set([held = std::move(function)](State& state, Call& call) mutable {
                call.ownResult.fill<S>([&] {
                    const detail::InsideAction inside(call.calling);
                    return S(Form::invoke(held, state, &call));
                });
                state.sut.swap(call.ownResult);
            });
        return {this->test_, command_};
    }

    /// Changes the model alone. A last parameter of type Ref<R> receives the result.
    /// If the result is a pair, tuple or array, it may instead take a Ref to each element.
    template <class F>
    CommandBuilder next(F function) const
    {
        using WithoutResult = detail::Only<CommandBuilder::hasModel, detail::WithModel<ModelArguments, M>>;
        using WithElements = decltype(detail::withElementRefs<WithoutResult, SomeResult>());
        using Form =
            detail::Fit<F, WithoutResult,
                        detail::Only<hasResult, typename WithoutResult::template Then<detail::RefPart<SomeResult>>>,
                        WithElements>;
        if constexpr (!Form::exists) {
            static_assert(errorReported<F>, "Whittle: next comes after exec, and takes the arguments in the order of "
                                            "their forall, then the model, then a Ref to the result if it needs one.");
        } else {
            static_assert(!detail::takesCopy<F, M>(sizeof...(Arguments)),
                          "Whittle: next takes the model by reference; a change to a copy would be lost.");
            requireFirst(command_->next, "next");
            requireEitherAcceptOrOthers(command_->accept);
            if constexpr (std::is_same_v<Form, WithElements>)
                command_->findParts = &detail::findParts<R>;
            addFlags<Form>(std::is_same_v<Form, WithoutResult> ? 0 : WHITTLE_COMMAND_MAKES_REF);
            command_->next.set(
                [held = std::move(function)](State& state, Call& call) mutable { Form::invoke(held, state, &call); });
        }
        return *this;
    }

    /// Checks the result against the model as it was before the step.
    /// `function` either returns the result to expect, or takes the result too and checks it.
    template <class F>
    CommandBuilder expect(F function, detail::Here here = {}) const
    {
        using WithoutResult = detail::Only<hasResult, detail::WithModel<ModelArguments, const M>>;
        using Form = detail::Fit<F, WithoutResult, WithResult<WithoutResult>>;
        if constexpr (!Form::exists) {
            static_assert(errorReported<F>, "Whittle: expect comes after an exec that returns a result, and takes "
                                            "the arguments in the order of their forall, then the model as const.");
        } else {
            requireFirst(command_->expect, "expect");
            requireEitherAcceptOrOthers(command_->accept);
            if ((command_->flags & WHITTLE_COMMAND_TWO_PHASE) == 0 && CommandBuilder::hasModel)
                mistake("has an expect after run, which has already changed the model; use post, or exec and next");
            addFlags<Form>(WHITTLE_COMMAND_CHECKED);
            command_->expect.set(
                [held = std::move(function), here](State& state, Call& call, detail::CheckFailed* why) mutable {
                    const R& actual = call.result().template as<R>();
                    if constexpr (std::is_same_v<Form, WithoutResult>) {
                        const auto& given = Form::invoke(held, state, &call);
                        const auto& expected = detail::resolve(state, given);
                        if (why) {
                            *why = {{}, detail::LineWriter::of(expected), detail::LineWriter::of(actual), here};
                            why->message = "expected " + why->expected + ", got " + why->actual;
                        }
                        if constexpr (requires { actual == expected; })
                            return detail::sameValue(actual, expected);
                        else
                            return detail::cannotCompare<F>();
                    } else {
                        if (why)
                            *why = {"the result " + detail::LineWriter::of(actual) + " was not expected", {}, {}, here};
                        return Form::check(held, state, &call);
                    }
                });
        }
        return *this;
    }

    /// Stands for `expect` and `next` together, where the SUT may choose among several right results.
    /// `judge` takes the arguments, the model and the result. It moves the model, and returns whether the result is
    /// right.
    template <class F>
    CommandBuilder accept(F judge, detail::Here here = {}) const
    {
        using Form =
            detail::Fit<F, WithResult<detail::Only<CommandBuilder::hasModel, detail::WithModel<ModelArguments, M>>>>;
        if constexpr (!Form::exists) {
            static_assert(errorReported<F>, "Whittle: accept comes after an exec that returns a result, and takes the "
                                            "arguments in the order of their forall, then the model, then the result.");
        } else {
            static_assert(!detail::takesCopy<F, M>(sizeof...(Arguments)),
                          "Whittle: accept takes the model by reference; a change to a copy would be lost.");
            requireFirst(command_->accept, "accept");
            requireEitherAcceptOrOthers(command_->expect || command_->next);
            command_->flags |= WHITTLE_COMMAND_CHECKED | WHITTLE_COMMAND_NEEDS_RESULT;
            command_->accept.set(
                [held = std::move(judge), here](State& state, Call& call, detail::CheckFailed* why) mutable {
                    const bool accepted = Form::check(held, state, &call);
                    if (!accepted && why) {
                        const std::string actual = detail::LineWriter::of(call.result().template as<R>());
                        *why = {"the result " + actual + " was not accepted", {}, {}, here};
                    }
                    return accepted;
                });
        }
        return *this;
    }

    /// Says when the command must throw an Exception. `when` takes the arguments and the model before the step.
    /// Such a step leaves the model as it is. At other times an exception is a failure.
    template <class Exception, class F>
    CommandBuilder throws(F when, detail::Here here = {}) const
    {
        using Form = detail::Fit<F, detail::WithModel<ModelArguments, const M>, ModelArguments>;
        if constexpr (!Form::exists) {
            static_assert(errorReported<F>,
                          "Whittle: throws takes the arguments in the order of their forall, then "
                          "the model as const if it needs it, and returns whether the command throws.");
        } else {
            command_->flags |= WHITTLE_COMMAND_CHECKED;
            detail::ExpectedThrow& expected = command_->expectedThrows.emplace_back();
            expected.isCurrent = &detail::isCurrentException<Exception>;
            expected.type = detail::typeName<Exception>();
            expected.here = here;
            expected.applies.set([held = std::move(when)](State& state, Call& call) mutable {
                return static_cast<bool>(Form::invoke(held, state, &call));
            });
        }
        return *this;
    }

    /// Keeps the command out of the branches of a concurrent case.
    CommandBuilder sequential() const
    {
        command_->flags |= WHITTLE_COMMAND_SEQUENTIAL;
        return *this;
    }

    /// Lets the command run in only one of the branches, counted from 1. It may still run before them.
    CommandBuilder onThread(unsigned thread) const
    {
        if (thread == 0)
            mistake("has onThread(0), but threads count from 1");
        command_->thread = thread;
        return *this;
    }

    /// Gives the command just these faults, whatever the test and the command line say.
    CommandBuilder faults(Faults kinds) const
    {
        command_->flags |= WHITTLE_COMMAND_CHOOSES_FAULTS;
        command_->faults = kinds;
        return *this;
    }

    /// Says what holds after a fault has made the action throw. The default is Guarantee::Strong.
    CommandBuilder guarantee(Guarantee promise) const
    {
        command_->guarantee = promise;
        return *this;
    }

    /// Adds a postcondition, which is checked after the step. Several may be given.
    template <class F>
    CommandBuilder post(F holds, detail::Here here = {}) const
    {
        using WithArguments = detail::WithState<ModelArguments, const M, S>;
        using StateOnly = detail::WithState<detail::Form<>, const M, S>;
        using Form = detail::Fit<F, WithResult<WithArguments>, WithArguments, WithResult<StateOnly>, StateOnly>;
        if constexpr (!Form::exists) {
            static_assert(errorReported<F>, "Whittle: post comes after run or exec, and takes the arguments in the "
                                            "order of their forall, then the model as const, the SUT and the result.");
        } else {
            command_->flags |= WHITTLE_COMMAND_CHECKED | WHITTLE_COMMAND_HAS_POST;
            detail::CheckDefinition& check = command_->postconditions.emplace_back();
            check.here = here;
            check.holds.set([held = std::move(holds)](State& state, Call& call) mutable {
                return Form::check(held, state, &call);
            });
        }
        return *this;
    }

    /// Sets the text shown for a step. `words` takes the arguments, and optionally the model before the step.
    template <class F>
    CommandBuilder describe(F words) const
    {
        using Form = detail::Fit<F, ModelArguments, detail::WithModel<ModelArguments, const M>>;
        if constexpr (!Form::exists)
            static_assert(errorReported<F>, "Whittle: describe takes the arguments in the order of their forall.");
        else
            command_->describe.set([held = std::move(words)](State& state, Call& call) mutable {
                return std::string(Form::invoke(held, state, &call));
            });
        return *this;
    }

    /// Gives the step as C++, for an export that runs without Whittle.
    /// In it, {name} stands for an argument, and {result} for a Ref's variable.
    CommandBuilder code(std::string_view statements) const
    {
        command_->code = statements;
        return *this;
    }

private:
    /// True if F takes T by value and T is a class. A plain number may be a handle, such as a file descriptor.
    template <class F, class T, std::size_t AfterArguments>
    static constexpr bool copiesObject = std::is_class_v<T>&& detail::takesCopy<F, T>(sizeof...(Arguments) +
                                                                                      AfterArguments);

    void mistake(std::string_view what) const
    {
        this->test_->mistakes.push_back("command \"" + command_->name + "\" " + std::string(what));
    }

    void requireWholeChain() const
    {
        if (command_->arguments.size() != sizeof...(Arguments))
            mistake("goes on from a handle that lacks one of its arguments; use the handle that forall returns");
    }

    template <class Callback>
    void requireFirst(const Callback& callback, std::string_view what) const
    {
        if (callback)
            mistake(std::string("has more than one ").append(what));
    }

    template <class Other>
    void requireEitherAcceptOrOthers(const Other& other) const
    {
        if (other)
            mistake("has accept beside expect or next; accept stands for both");
    }

    template <class Form>
    void addFlags(std::uint32_t flags) const
    {
        command_->flags |= flags | (Form::readsSut ? std::uint32_t{WHITTLE_COMMAND_READS_SUT} : 0);
    }

    template <class Form, class F>
    void addStatePrecondition(F holds) const
    {
        addFlags<Form>(WHITTLE_COMMAND_READS_STATE);
        command_->statePreconditions.emplace_back().set(
            [held = std::move(holds)](State& state) mutable { return static_cast<bool>(Form::invoke(held, state)); });
    }

    template <class Form, class F>
    void addArgumentPrecondition(F holds) const
    {
        addFlags<Form>(std::is_same_v<Form, ModelArguments> ? 0 : WHITTLE_COMMAND_READS_STATE);
        command_->argumentPreconditions.emplace_back().set([held = std::move(holds)](State& state, Call& call) mutable {
            return static_cast<bool>(Form::invoke(held, state, &call));
        });
    }

    auto& setAction(detail::Here here) const
    {
        requireWholeChain();
        requireFirst(command_->act, "run, exec or transform");
        command_->here = here;
        return command_->act;
    }

    template <class Form, class F>
    auto act([[maybe_unused]] F function, [[maybe_unused]] detail::Here here) const
    {
        if constexpr (!Form::exists) {
            return Mistaken(this->test_, command_);
        } else {
            using Result = std::decay_t<decltype(Form::invoke(function, std::declval<State&>()))>;
            setAction(here).set([held = std::move(function)](State& state, Call& call) mutable {
                const auto action = [&]() -> decltype(auto) {
                    const detail::InsideAction inside(call.calling);
                    return Form::invoke(held, state, &call);
                };
                if constexpr (std::is_void_v<Result>)
                    action();
                else
                    call.result().template fill<Result>(action);
            });
            if constexpr (!std::is_void_v<Result>)
                command_->showResult = &detail::showSlot<Result>;
            return CommandBuilder<M, S, Result, Arguments...>(this->test_, command_);
        }
    }

    /// Lets a concurrent run copy and compare the model. It is compiled only for tests with a two-phase command.
    void shareModelOperations() const
    {
        using detail::Slot;
        if constexpr (CommandBuilder::hasModel && detail::deeplyHas<std::is_copy_constructible, M>()) {
            this->test_->flags |= WHITTLE_TEST_COPIES_MODEL;
            this->test_->copyModel = [](const Slot& from, Slot& to) {
                to.fill<M>([&]() -> const M& { return from.as<M>(); });
            };
        }
        if constexpr (detail::deeplyHas<detail::HasEquality, M>()) {
            this->test_->flags |= WHITTLE_TEST_COMPARES_MODELS;
            this->test_->sameModel = [](const Slot& left, const Slot& right) {
                return detail::sameValue(left.as<M>(), right.as<M>());
            };
        }
    }

    detail::CommandDefinition* command_;
};

} // namespace whittle
