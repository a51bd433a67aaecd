// Checks a finished definition, and lays it out as the C structs of abi.h.
#pragma once

#include "hints.hpp"
#include "instance.hpp"

namespace whittle::detail {

inline std::string quoted(std::string_view name)
{
    return std::string(1, '"').append(name).append(1, '"');
}

/// Returns the first mistake in a definition, or an empty string.
/// It looks only for those that the host cannot see. The host checks names and numbers.
inline std::string mistakeIn(const TestDefinition& test)
{
    if (!test.mistakes.empty())
        return test.mistakes.front();
    if (!test.sut.make)
        return "it has no sut(...) to make the system under test";
    if ((test.flags & WHITTLE_TEST_HAS_MODEL) != 0 && !test.model.make)
        return "it has no model(...) or modelFrom(...) to make the model";
    std::vector<std::string_view> givenTypes;
    givenTypes.reserve(test.givens.size());
    for (const ArgumentDefinition& given : test.givens)
        givenTypes.push_back(given.type);
    for (const Factory* factory : {&test.model, &test.sut})
        if (!factory->takes.empty() && factory->takes != givenTypes)
            return "model(...) and sut(...) take either every given, in order and by its own type, or none";
    for (const auto& command : test.commands) {
        if (command->act)
            continue;
        if ((test.flags & WHITTLE_TEST_SCRIPTED) != 0)
            return "it has no holds(...) to say what must be true";
        return "command " + detail::quoted(command->name) + " has no run, exec or transform to say what it does";
    }
    return {};
}

/// A plain function that calls a member of Instance on its `void*` first argument.
template <auto Member>
inline constexpr auto thunk = nullptr;

template <class R, class... Parameters, R (Instance::*Member)(Parameters...)>
inline constexpr auto thunk<Member> = +[](void* instance, Parameters... values) -> R {
    return (static_cast<Instance*>(instance)->*Member)(values...);
};

/// The WhittleTest for a definition. It points into the definition, which must outlive it and not change.
class PublishedTest {
public:
    explicit PublishedTest(TestDefinition& test)
    {
        for (const auto& command : test.commands)
            commands_.push_back({.size = sizeof(WhittleCommand),
                                 .name = abiText(command->name),
                                 .arguments = namesOf(command->arguments),
                                 .argumentCount = command->arguments.size(),
                                 .weight = command->weight,
                                 .flags = command->flags,
                                 .place = command->here.place(),
                                 .code = abiText(command->code),
                                 .thread = command->thread,
                                 .faults = static_cast<std::uint32_t>(command->faults)});
        for (const InvariantDefinition& invariant : test.invariants)
            invariants_.push_back(
                {.size = sizeof(WhittleInvariant), .name = abiText(invariant.name), .code = abiText(invariant.code)});
        for (const LabelDefinition& label : test.labels)
            labels_.push_back({.size = sizeof(WhittleLabel),
                               .name = abiText(label.name),
                               .ofStates = label.applies ? 1 : 0,
                               .required = label.required});

        static constexpr WhittleConcurrency concurrency{
            .size = sizeof(WhittleConcurrency),
            .saveModel = thunk<&Instance::saveModel>,
            .loadModel = thunk<&Instance::loadModel>,
            .sameModel = thunk<&Instance::sameModel>,
            .dropModel = &Instance::dropModel,
            .keepCall = thunk<&Instance::keepCall>,
            .execCall = &Instance::execCall,
            .checkCall = &Instance::checkCall,
            .advanceCall = &Instance::advanceCall,
        };
        table_ = {
            .size = sizeof(WhittleTest),
            .self = &test,
            .name = abiText(test.name),
            .flags = test.flags | WHITTLE_TEST_MARKS_CALLS | (hasHints ? std::uint32_t{WHITTLE_TEST_MAY_HINT} : 0),
            .givens = namesOf(test.givens),
            .givenCount = test.givens.size(),
            .commands = commands_.addresses(),
            .commandCount = commands_.size(),
            .invariants = invariants_.addresses(),
            .invariantCount = invariants_.size(),
            .labels = labels_.addresses(),
            .labelCount = labels_.size(),
            .seed = abiText(test.seed),
            .runs = test.runs,
            .minCommands = test.minCommands,
            .maxCommands = test.maxCommands,
            .includesCode = abiText(test.includesCode),
            .setupCode = abiText(test.setupCode),
            .finalCheckCode = abiText(test.finalCheckCode),
            .create = &Instance::create,
            .destroy = &Instance::destroy,
            .draw = thunk<&Instance::draw>,
            .start = thunk<&Instance::start>,
            .weigh = thunk<&Instance::weigh>,
            .prepare = thunk<&Instance::prepare>,
            .execute = thunk<&Instance::execute>,
            .checkInvariant = thunk<&Instance::checkInvariant>,
            .inState = thunk<&Instance::inState>,
            .finish = thunk<&Instance::finish>,
            .stop = thunk<&Instance::stop>,
            .show = thunk<&Instance::show>,
            .concurrency = &concurrency,
            .faults = static_cast<std::uint32_t>(test.faults),
        };
    }

    const WhittleTest& table() const { return table_; }

private:
    /// Structs, together with the array of their addresses that abi.h asks for.
    template <class T>
    struct StructArray : std::vector<T> {
        const T* const* addresses()
        {
            for (const T& row : *this)
                pointers.push_back(&row);
            return pointers.data();
        }

        std::vector<const T*> pointers;
    };

    const WhittleText* namesOf(const std::vector<ArgumentDefinition>& arguments)
    {
        std::vector<WhittleText>& names = names_.emplace_back();
        for (const ArgumentDefinition& argument : arguments)
            names.push_back(abiText(argument.name));
        return names.data();
    }

    std::vector<std::vector<WhittleText>> names_;
    StructArray<WhittleCommand> commands_;
    StructArray<WhittleInvariant> invariants_;
    StructArray<WhittleLabel> labels_;
    WhittleTest table_{};
};

/// The WhittleSuite for some definitions, which must outlive it.
class PublishedSuite {
public:
    /// `error` is what went wrong while the tests were being defined, if anything did.
    PublishedSuite(const std::vector<std::shared_ptr<TestDefinition>>& tests, std::string error)
        : error_(std::move(error))
    {
        for (const auto& test : tests) {
            if (const std::string mistake = mistakeIn(*test); error_.empty() && !mistake.empty())
                error_ = "test " + detail::quoted(test->name) + ": " + mistake;
            tables_.push_back(&tests_.emplace_back(std::make_unique<PublishedTest>(*test))->table());
        }
        table = {.size = sizeof(WhittleSuite),
                 .error = abiText(error_),
                 .tests = tables_.data(),
                 .testCount = tables_.size(),
                 .self = nullptr,
                 .extension = [](void*, WhittleText) -> const void* { return nullptr; }};
    }
    PublishedSuite(const PublishedSuite&) = delete;

    WhittleSuite table{};

private:
    std::string error_;
    std::vector<std::unique_ptr<PublishedTest>> tests_;
    std::vector<const WhittleTest*> tables_;
};

} // namespace whittle::detail
